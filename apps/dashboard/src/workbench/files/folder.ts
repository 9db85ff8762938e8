/**
 * A folder is the set of files that the workbench (the in-browser editor) shows: the assignment's
 * starter files (its kit) in one language, with the student's drafts in place of those that were
 * changed.
 */
import { filesInLanguage, isProgram, isSameText, isSourceName, isWorkloadName } from "#student";
import { fileNameIn, languageOf, type Language, type SourceFile } from "#umix";
import type { WorkbenchAssignment } from "../part.ts";

export interface Folder {
  assignment: WorkbenchAssignment;
  language: Language;
  /** The file that is tested and turned in. */
  solution: SourceFile;
  /** The solution, then the kit's other files (the exercises), and then the student's own files. */
  files: SourceFile[];
  /** The kit's files as they were handed out, by name. They include its Markdown pages. */
  starterFiles: ReadonlyMap<string, string>;
}

/** Maps a file's name to its text, the most recently changed file first. */
type DraftsByFileName = ReadonlyMap<string, string>;

export function solutionNameIn(
  { kind, kit }: WorkbenchAssignment,
  language: Language,
): string | undefined {
  const kitFiles = filesInLanguage(kit.files, language);
  return kind.fileNames.find((name) => name in kitFiles) ?? fileNameIn(kind, language);
}

interface LanguageChoices {
  /** The language in which this tab last showed this assignment. */
  lastInThisAssignment: string | null;
  /** The language that the student last chose in any assignment. */
  lastInAnyAssignment: string | null;
}

/**
 * Returns the first of these languages that the course offers: the student's choice for this
 * assignment, the language of their most recently changed draft of the solution, their choice in
 * another assignment, TypeScript, and C.
 */
export function chooseLanguage(
  part: WorkbenchAssignment,
  drafts: DraftsByFileName,
  choices: LanguageChoices,
): Language {
  const { languages } = part;
  const workedIn = [...drafts.keys()].map((name) =>
    languages.find((language) => solutionNameIn(part, language) === name),
  );
  const candidates = [
    choices.lastInThisAssignment,
    ...workedIn,
    choices.lastInAnyAssignment,
    "typescript",
    "c",
  ];
  const [chosen] = candidates.flatMap((one) => languages.filter((language) => language === one));
  if (chosen === undefined) throw new Error(`${part.name} is offered in no language.`);
  return chosen;
}

export function folderOf(
  part: WorkbenchAssignment,
  drafts: DraftsByFileName,
  language: Language,
): Folder {
  const starterFiles = new Map(Object.entries(filesInLanguage(part.kit.files, language)));
  const solutionName = solutionNameIn(part, language);
  if (solutionName === undefined) throw new Error(`${part.name} has no file in ${language}.`);
  const isShown = (name: string): boolean =>
    isWorkloadName(name) || (isSourceName(name) && languageOf(name) === language);
  const fileNamed = (name: string): SourceFile => ({
    name,
    text: drafts.get(name) ?? starterFiles.get(name) ?? "",
  });
  const names = [solutionName, ...[...starterFiles.keys()].sort(), ...[...drafts.keys()].sort()];
  const files = [...new Set(names)].filter(isShown).map(fileNamed);
  return { assignment: part, language, solution: fileNamed(solutionName), files, starterFiles };
}

/** Whether the file still has the text that the kit gave it. */
export function isUnchangedFromKit({ starterFiles }: Folder, { name, text }: SourceFile): boolean {
  return isSameText(text, starterFiles.get(name));
}

export function exercisesIn({ starterFiles }: Folder): SourceFile[] {
  return [...starterFiles]
    .map(([name, text]) => ({ name, text }))
    .filter((file) => isSourceName(file.name) && isProgram(file))
    .sort((one, other) => one.name.localeCompare(other.name));
}
