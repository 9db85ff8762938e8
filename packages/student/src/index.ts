/**
 * The logic that the students' commands share with the workbench, which is the editor in the
 * browser: telling solutions from test programs, and checking, running and testing them. The
 * commands and the workbench differ only in where the files come from, and in how a result is
 * shown. Nothing here imports the code that judges runs, so that a command which does not judge
 * need not load it. The logic that needs that code is in judged-run.ts, which is imported as
 * #student/play.
 */
export { checkFile, type CheckResult } from "./check.ts";
export * from "./kit-files.ts";
export * from "./roles.ts";
export * from "./run.ts";
export { usesTestPrograms, withOriginalExercises } from "./tests.ts";
