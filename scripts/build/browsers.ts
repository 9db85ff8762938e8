/**
 * The oldest browsers that the pages support. All have `light-dark()`, nested CSS and `<dialog>`.
 */
export const BROWSERS = ["chrome123", "firefox120", "safari17.5"];
