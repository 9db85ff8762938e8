/** Telling solutions, programs and other files apart. */
import { KINDS, kindSolvedBy } from "#kinds";
import { withoutComments, type Kind, type SourceFile } from "#umix";

/** A file's name may be a path, on any system. */
export function baseNameOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** Not declarations, and not an editor's lock or backup. */
export function isSourceName(name: string): boolean {
  return /^[^.#].*\.(ts|c)$/i.test(name) && !/\.d\.ts$/i.test(name);
}

/** A file that holds a workload, as a report's smallest failure may. */
export function isWorkloadName(name: string): boolean {
  return /^[^.#].*\.workload$/i.test(baseNameOf(name));
}

/** The kind whose solution has exactly this name, in any letter case. */
export function kindWithFile(path: string): Kind | undefined {
  return KINDS.find(({ fileNames }) => fileNames.includes(baseNameOf(path).toLowerCase()));
}

export function hasMain({ text }: SourceFile): boolean {
  return /\bMain\b/.test(withoutComments(text));
}

/** The kind that the file is a solution to. A guess, since a file with a syntax error has one too. */
export function kindOfSolution(file: SourceFile): Kind | undefined {
  const solved = kindSolvedBy(file);
  const named = kindWithFile(file.name);
  if (named !== undefined) return solved ?? named;
  const mayHaveMain = solved?.entryPoints.some(({ name }) => name === "Main");
  return hasMain(file) && !mayHaveMain ? undefined : solved;
}

export function isProgram(file: SourceFile): boolean {
  if (kindOfSolution(file) !== undefined) return false;
  return hasMain(file) || /umix\/user|umix\.h/.test(withoutComments(file.text));
}

/** A .workload file has its words on any number of lines, and may have comments. */
export function workloadIn({ text }: SourceFile): string {
  return withoutComments(text).replace(/\s+/g, " ").trim();
}
