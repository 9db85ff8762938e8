/** A class's files as a course site hands them out. The commands and the dashboard read them alike. */
export { openArchive, openArchivesAmong } from "./archives.ts";
export {
  fileNameOf,
  IS_LINK,
  isClutter,
  isSource,
  NOT_SOURCE,
  type DownloadFile,
} from "./files.ts";
export { pickKnownSolutions } from "./known-solutions.ts";
export { partsOf, type Part } from "./parts.ts";
export { placeFiles, type Placement, type Plan } from "./place-files.ts";
export { ownerKeysAmong } from "./same-student.ts";
export {
  plannedOutcome,
  sendFiles,
  summarizeImport,
  type ImportResult,
  type Outcome,
} from "./send.ts";
export { warningsOfArchive } from "./warnings.ts";
