/** The files that a browser needs to run a student's code. They are in the folder `engine`. */
export const ENGINE_FILES = {
  /** The page of the sandboxed iframe in which the student's code is compiled and run. */
  frame: "frame.html",
  script: "engine.js",
  /** The licences of the libraries that are bundled in the script. */
  licenses: "licenses.txt",
  /**
   * clang, gzipped. The name does not end in .gz, because some web hosts would then unpack the
   * file. The name includes the version, so that browsers can cache the file for ever.
   */
  clang: "clang-22.0.0-git20542-10.bin",
} as const;
