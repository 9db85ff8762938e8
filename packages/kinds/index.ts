/**
 * The kinds of assignment. Each has a folder here, which holds all that is known of it:
 *
 *     kind.ts   what the student's file is called, must define and may call
 *     system/   runs in the isolate: the calls that it adds to Umix, and the rules that it checks
 *     judge/    runs outside: its tests, how to shrink a failure, diagnoses and charts
 *
 * This list holds only the first part. judges.ts lists the third, and the build bundles the second.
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

/** What a manifest, a kit or a command means when it names no kind. */
export const DEFAULT_KIND: Kind = contextSwitch;

export function kindNamed(name: string = DEFAULT_KIND.name): Kind {
  const kind = KINDS.find((one) => one.name === name);
  if (kind === undefined)
    throw new Error(`This version of umix does not know assignments of the kind "${name}".`);
  return kind;
}

/** The kind whose bundled grader has this name. */
export function kindGradedBy(grader: string | undefined): Kind | undefined {
  return KINDS.find((kind) => kind.grader === grader);
}

/** The kind that an assignment's name suggests, as pa2 and pa2-resit both suggest the scheduler. */
export function kindSuggestedBy(assignment: string): Kind | undefined {
  const [start] = /^[a-z]+\d+/.exec(assignment) ?? [];
  const first = kindGradedBy(start);
  if (first === undefined) return undefined;
  return kindsNumbered(first.number).findLast(({ grader }) =>
    assignment.endsWith(grader.slice(first.grader.length)),
  );
}

export function languagesOf({ fileNames }: Kind): Language[] {
  return [...new Set(fileNames.map(languageOf))];
}

/** As in getprogram1. */
export const NUMBERS: readonly number[] = [...new Set(KINDS.map(({ number }) => number))];

/** Those that share a student's folder and a pair of commands. */
export function kindsNumbered(number: number): [Kind, ...Kind[]] {
  const [first, ...others] = KINDS.filter((kind) => kind.number === number);
  if (first === undefined) throw new Error(`There is no assignment ${number}.`);
  return [first, ...others];
}

/** Assignments that share a folder are named alike: pa3-resit goes with pa3-resit-road. */
export function siblingOf(named: string | undefined, kind: Kind): string | undefined {
  if (named === undefined) return undefined;
  const endingOf = ({ grader }: Kind): string =>
    grader.slice(kindsNumbered(kind.number)[0].grader.length);
  const given = kindsNumbered(kind.number).findLast((one) => named.endsWith(endingOf(one))) ?? kind;
  return named.slice(0, named.length - endingOf(given).length) + endingOf(kind);
}

/** Course sites and students add to either end of a file's name. */
export function kindOfFileName(name: string): Kind | undefined {
  const stemOf = (fileName: string): string => fileName.replace(/\.\w+$/, "");
  return KINDS.find(({ fileNames }) =>
    fileNames.some((one) => name.toLowerCase().includes(stemOf(one))),
  );
}

const ENTRY_POINTS = new Set(
  KINDS.flatMap(({ entryPoints }) => entryPoints.map(({ name }) => name)),
);

/** The kind of which the file defines the most entry points. A guess, since it need not compile. */
export function kindSolvedBy({ text }: SourceFile): Kind | undefined {
  const defined = definedNames(text, ENTRY_POINTS);
  const counts = KINDS.map(
    ({ entryPoints }) =>
      entryPoints.filter(({ name, isOptional }) => !isOptional && defined.has(name)).length,
  );
  return Math.max(...counts) === 0 ? undefined : KINDS[counts.indexOf(Math.max(...counts))];
}

/** Null unless the file is plainly meant for another assignment, or is in a language that this one lacks. */
export function wrongAssignment(file: SourceFile, kind: Kind): Diagnostic | null {
  const place = { code: "wrong-assignment", position: null, length: 1 } as const;
  const wanted = fileNameIn(kind, languageOf(file.name));
  if (wanted === undefined) {
    return { ...place, message: `This assignment takes only ${kind.fileNames[0]}.`, hint: null };
  }
  if (kind.entryPoints.some(({ name }) => name !== "Main" && file.text.includes(name))) return null;
  const other = kindSolvedBy(file);
  if (other === undefined) return null;
  return {
    ...place,
    message: `This is a ${other.noun} for ${other.grader}, and was turned in to ${kind.grader}, which takes ${wanted}.`,
    hint: `To turn it in where it belongs, run turninprogram${other.number}.`,
  };
}

/** The assignments of `course` that students turn in together with this one. */
export function otherPartsOf<Part extends { name: string; kind?: string }>(
  assignment: Part,
  course: readonly Part[],
): Part[] {
  const ownKind = kindNamed(assignment.kind);
  const ofKind = (wanted: Kind): Part[] => course.filter(({ kind }) => kindNamed(kind) === wanted);
  return kindsNumbered(ownKind.number)
    .filter((kind) => kind !== ownKind)
    .flatMap((kind) => {
      const candidates = ofKind(kind);
      // With one assignment of each kind, they belong together whatever their names are.
      if (candidates.length === 1 && ofKind(ownKind).length === 1) return candidates;
      return candidates.filter(({ name }) => name === siblingOf(assignment.name, kind));
    });
}
