/**
 * Classifies a student's files. A solution is the file that they turn in, such as a kernel. A
 * program is a user program that tests it.
 */
import { KINDS, guessKindFromSource } from "#kinds";
import { withoutComments, type Kind, type SourceFile } from "#umix";

/** Returns the last part of a path, which may use either Unix's or Windows's separator. */
export function baseNameOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/**
 * Whether the name is that of a .ts or .c source file. A .d.ts file is not one, nor is an editor's
 * lock or backup file.
 */
export function isSourceName(name: string): boolean {
  return /^[^.#].*\.(ts|c)$/i.test(name) && !/\.d\.ts$/i.test(name);
}

/** Whether the name is that of a .workload file. */
export function isWorkloadName(name: string): boolean {
  return /^[^.#].*\.workload$/i.test(baseNameOf(name));
}

/** Returns the kind of assignment whose solution file has this name, in any letter case. */
export function kindByExactFileName(path: string): Kind | undefined {
  return KINDS.find(({ fileNames }) => fileNames.includes(baseNameOf(path).toLowerCase()));
}

export function hasMain({ text }: SourceFile): boolean {
  return /\bMain\b/.test(withoutComments(text));
}

/**
 * Returns the kind that the file is a solution to, if any. It guesses from the name and the text
 * without compiling, so that it also works on a file with a syntax error.
 */
export function kindOfSolution(file: SourceFile): Kind | undefined {
  const kindFromText = guessKindFromSource(file);
  const kindFromName = kindByExactFileName(file.name);
  if (kindFromName !== undefined) return kindFromText ?? kindFromName;
  const mayHaveMain = kindFromText?.entryPoints.some(({ name }) => name === "Main");
  return hasMain(file) && !mayHaveMain ? undefined : kindFromText;
}

export function isProgram(file: SourceFile): boolean {
  if (kindOfSolution(file) !== undefined) return false;
  return hasMain(file) || /umix\/user|umix\.h/.test(withoutComments(file.text));
}

/** Returns the workload in a .workload file as one line, without its comments. */
export function workloadIn({ text }: SourceFile): string {
  return withoutComments(text).replace(/\s+/g, " ").trim();
}
