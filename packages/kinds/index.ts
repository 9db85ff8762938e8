/**
 * The kinds of assignment. Each has a folder here, with all the code that is particular to it:
 *
 *     kind.ts   what the student's file is called, must define and may call
 *     system/   runs in the sandbox: the calls that it adds to Umix, and the rules that it checks
 *     judge/    runs outside the sandbox: its tests, shrinking, diagnoses and charts
 *
 * This file lists each kind.ts, and judges.ts lists each judge. The build bundles each system/.
 */
import { fileNameIn, languageOf } from "#umix";
import type { Diagnostic, Kind, Language, SourceFile } from "#umix";
import { kind as contextSwitch } from "./context-switch/kind.ts";
import { definedNames } from "./definitions.ts";
import { kind as road } from "./road/kind.ts";
import { kind as scheduler } from "./scheduler/kind.ts";
import { kind as semaphores } from "./semaphores/kind.ts";
import { kind as threads } from "./threads/kind.ts";

export const KINDS = [contextSwitch, scheduler, semaphores, road, threads] as const;

/** The kind that is assumed when a grader's manifest, a kit or a command does not name one. */
export const DEFAULT_KIND: Kind = contextSwitch;

export function kindNamed(name: string = DEFAULT_KIND.name): Kind {
  const kind = KINDS.find((one) => one.name === name);
  if (kind === undefined)
    throw new Error(`This version of umix does not know assignments of the kind "${name}".`);
  return kind;
}

/** Returns the kind whose bundled grader has this name. */
export function kindOfBundledGrader(grader: string | undefined): Kind | undefined {
  return KINDS.find((kind) => kind.grader === grader);
}

/**
 * Guesses the kind from an assignment's name. For example, pa2 and pa2-resit both suggest the
 * scheduler.
 */
export function kindSuggestedBy(assignment: string): Kind | undefined {
  const [start] = /^[a-z]+\d+/.exec(assignment) ?? [];
  const first = kindOfBundledGrader(start);
  if (first === undefined) return undefined;
  return kindsOfAssignmentNumber(first.number).findLast(({ grader }) =>
    assignment.endsWith(grader.slice(first.grader.length)),
  );
}

export function languagesOf({ fileNames }: Kind): Language[] {
  return [...new Set(fileNames.map(languageOf))];
}

/** The numbers of the assignments, such as the 1 in the command getprogram1. */
export const ASSIGNMENT_NUMBERS: readonly number[] = [
  ...new Set(KINDS.map(({ number }) => number)),
];

/**
 * Returns the kinds that are parts of one assignment. They share a kit folder, and the commands
 * getprogramN and turninprogramN.
 */
export function kindsOfAssignmentNumber(number: number): [Kind, ...Kind[]] {
  const [first, ...others] = KINDS.filter((kind) => kind.number === number);
  if (first === undefined) throw new Error(`There is no assignment ${number}.`);
  return [first, ...others];
}

/**
 * Some assignments have several parts, each of its own kind. Given the name of one part, this
 * returns the name of the part that has `kind`. For example, for the name "pa3-resit" and the kind
 * `road`, it returns "pa3-resit-road".
 */
export function siblingPartName(partName: string | undefined, kind: Kind): string | undefined {
  if (partName === undefined) return undefined;
  const suffixOf = ({ grader }: Kind): string =>
    grader.slice(kindsOfAssignmentNumber(kind.number)[0].grader.length);
  const kindOfPart =
    kindsOfAssignmentNumber(kind.number).findLast((one) => partName.endsWith(suffixOf(one))) ??
    kind;
  return partName.slice(0, partName.length - suffixOf(kindOfPart).length) + suffixOf(kind);
}

/**
 * Guesses the kind from a file's name. It looks for a substring, because course sites and students
 * add prefixes and suffixes.
 */
export function kindOfFileName(name: string): Kind | undefined {
  const stemOf = (fileName: string): string => fileName.replace(/\.\w+$/, "");
  return KINDS.find(({ fileNames }) =>
    fileNames.some((one) => name.toLowerCase().includes(stemOf(one))),
  );
}

const ENTRY_POINTS = new Set(
  KINDS.flatMap(({ entryPoints }) => entryPoints.map(({ name }) => name)),
);

/**
 * Guesses the kind from a file's text, by counting the entry points of each kind that the file
 * defines.
 */
export function guessKindFromSource({ text }: SourceFile): Kind | undefined {
  const defined = definedNames(text, ENTRY_POINTS);
  const counts = KINDS.map(
    ({ entryPoints }) =>
      entryPoints.filter(({ name, isOptional }) => !isOptional && defined.has(name)).length,
  );
  return Math.max(...counts) === 0 ? undefined : KINDS[counts.indexOf(Math.max(...counts))];
}

/**
 * Returns an error if the file is clearly meant for another assignment, or is in a language that
 * this assignment does not accept. Otherwise it returns null.
 */
export function findWrongAssignmentError(file: SourceFile, kind: Kind): Diagnostic | null {
  const place = { code: "wrong-assignment", position: null, length: 1 } as const;
  const wanted = fileNameIn(kind, languageOf(file.name));
  if (wanted === undefined) {
    return { ...place, message: `This assignment takes only ${kind.fileNames[0]}.`, hint: null };
  }
  if (kind.entryPoints.some(({ name }) => name !== "Main" && file.text.includes(name))) return null;
  const other = guessKindFromSource(file);
  if (other === undefined) return null;
  return {
    ...place,
    message: `This file looks like a ${other.noun} for ${other.grader}, but it was turned in to ${kind.grader}. For ${kind.grader}, turn in ${wanted}.`,
    hint: `To turn it in where it belongs, run turninprogram${other.number}.`,
  };
}

/** Returns the assignments of `course` that students turn in together with this one. */
export function otherPartsOf<Part extends { name: string; kind?: string }>(
  assignment: Part,
  course: readonly Part[],
): Part[] {
  const ownKind = kindNamed(assignment.kind);
  const ofKind = (wanted: Kind): Part[] => course.filter(({ kind }) => kindNamed(kind) === wanted);
  return kindsOfAssignmentNumber(ownKind.number)
    .filter((kind) => kind !== ownKind)
    .flatMap((kind) => {
      const candidates = ofKind(kind);
      // If the course has only one assignment of each of the two kinds, those two belong together
      // whatever their names are.
      if (candidates.length === 1 && ofKind(ownKind).length === 1) return candidates;
      return candidates.filter(({ name }) => name === siblingPartName(assignment.name, kind));
    });
}
