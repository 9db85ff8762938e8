const BYTES = 256 * 1024;

const filledWith = (unit: string) => unit.repeat(BYTES / unit.length);

/**
 * Texts of the largest size that a file may have. Code that reads them in quadratic time takes
 * minutes.
 */
export const LONG_TEXTS = Object.entries({
  "blank lines": filledWith("\n"),
  spaces: filledWith(" "),
  comments: filledWith("// a\n"),
  "comments that never close": filledWith("/* "),
  "one long word": filledWith("a"),
  "one long line": filledWith("a; "),
});
