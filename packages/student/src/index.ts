/**
 * What a student's commands and the workbench decide alike: which file is what, and how it is checked,
 * run and tested. They differ only in where the files come from, and in how a result is shown.
 *
 * Nothing here loads a judge. What needs one is in play.ts, which is imported as #student/play.
 */
export { checkFile, type Checked } from "./check.ts";
export * from "./kit-files.ts";
export * from "./roles.ts";
export * from "./run.ts";
export { takesPrograms, withOriginals } from "./tests.ts";
