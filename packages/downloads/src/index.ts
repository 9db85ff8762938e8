/**
 * Reads a download, which is a class's files as a course site exports them, and matches the files
 * to students. The command-line tools and the dashboard both use it.
 */
export { openArchive, openArchivesAmong } from "./archives.ts";
export {
  fileNameOf,
  SYMLINK_MESSAGE,
  isToolMetadata,
  isSource,
  NOT_SOURCE_MESSAGE,
  type DownloadFile,
} from "./files.ts";
export { pickKnownSolutions } from "./known-solutions.ts";
export { partsOf, type AssignmentPart } from "./parts.ts";
export { planImport, type FileMatch, type Plan } from "./plan-import.ts";
export { makeStudentKeyOf } from "./same-student.ts";
export {
  plannedOutcome,
  sendFiles,
  summarizeImport,
  type ImportResult,
  type ImportedFile,
} from "./send.ts";
export { emptyArchiveWarnings } from "./warnings.ts";
