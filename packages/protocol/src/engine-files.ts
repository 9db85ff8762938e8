/** The files that a browser needs to run a student's code. They are in the folder `engine`. */
export const ENGINE_FILES = {
  frame: "frame.html",
  script: "engine.js",
  /** These are of the libraries in the script. */
  licenses: "licenses.txt",
  /** It is gzipped. Some hosts would unpack a file that ended in .gz. Its version is part of its name. */
  clang: "clang-22.0.0-git20542-10.bin",
} as const;
