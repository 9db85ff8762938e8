/**
 * A folder is the set of files that the workbench (the in-browser editor) shows: the assignment's
 * starter files (its kit) in one language, with the student's drafts in place of those that were
 * changed.
 */
import { filesInLanguage, isProgram, isSameText, isSourceName, isWorkloadName } from "#student";
import { fileNameIn, languageOf, type Language, type SourceFile } from "#umix";
import type { Part } from "../part.ts";

export interface Folder {
  part: Part;
  language: Language;
  /** The file that is tested and turned in. */
  solution: SourceFile;
  /** The solution, then the kit's other files (the exercises), and then the student's own files. */
  files: SourceFile[];
  /** The kit's files as they were handed out, by name. They include its Markdown pages. */
  originals: ReadonlyMap<string, string>;
}

/** Maps a file's name to its text, the most recently changed file first. */
type Texts = ReadonlyMap<string, string>;

export function solutionNameIn({ kind, kit }: Part, language: Language): string | undefined {
  const handedOut = filesInLanguage(kit.files, language);
  return kind.fileNames.find((name) => name in handedOut) ?? fileNameIn(kind, language);
}

interface LanguageChoices {
  /** The language in which this tab last showed this assignment. */
  here: string | null;
  /** The language that the student last chose in any assignment. */
  elsewhere: string | null;
}

/**
 * Returns the first of these languages that the course offers: the student's choice for this
 * assignment, the language of its most recently changed solution, their choice in another
 * assignment, TypeScript, and C.
 */
export function chooseLanguage(part: Part, drafts: Texts, choices: LanguageChoices): Language {
  const { languages } = part;
  const workedIn = [...drafts.keys()].map((name) =>
    languages.find((language) => solutionNameIn(part, language) === name),
  );
  const candidates = [choices.here, ...workedIn, choices.elsewhere, "typescript", "c"];
  const [chosen] = candidates.flatMap((one) => languages.filter((language) => language === one));
  if (chosen === undefined) throw new Error(`${part.name} is offered in no language.`);
  return chosen;
}

export function folderOf(part: Part, drafts: Texts, language: Language): Folder {
  const originals = new Map(Object.entries(filesInLanguage(part.kit.files, language)));
  const solutionName = solutionNameIn(part, language);
  if (solutionName === undefined) throw new Error(`${part.name} has no file in ${language}.`);
  const isShown = (name: string): boolean =>
    isWorkloadName(name) || (isSourceName(name) && languageOf(name) === language);
  const fileNamed = (name: string): SourceFile => ({
    name,
    text: drafts.get(name) ?? originals.get(name) ?? "",
  });
  const names = [solutionName, ...[...originals.keys()].sort(), ...[...drafts.keys()].sort()];
  const files = [...new Set(names)].filter(isShown).map(fileNamed);
  return { part, language, solution: fileNamed(solutionName), files, originals };
}

/** Whether the file still has the text that the kit gave it. */
export function isUnchangedFromKit({ originals }: Folder, { name, text }: SourceFile): boolean {
  return isSameText(text, originals.get(name));
}

export function exercisesIn({ originals }: Folder): SourceFile[] {
  return [...originals]
    .map(([name, text]) => ({ name, text }))
    .filter((file) => isSourceName(file.name) && isProgram(file))
    .sort((one, other) => one.name.localeCompare(other.name));
}
