/** These bring the viewer and its parsers along, so they are loaded only once the editor is usable. */
export { Recorded } from "./recorded.tsx";
export { TestResult } from "./test-result.tsx";
