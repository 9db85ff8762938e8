/** Which programs a student's solution is tested with. */
import { kindsNumbered } from "#kinds";
import type { Kind, SourceFile } from "#umix";
import { baseNameOf } from "./roles.ts";

/**
 * Whether the programs in a student's folder are tests for this kind. If an assignment has two
 * parts, each is a kind, and the programs test only the first.
 */
export function takesPrograms(kind: Kind): boolean {
  return kindsNumbered(kind.number)[0] === kind;
}

/**
 * Returns the student's programs, and the original of each exercise that is changed or missing.
 * Students are told to edit the exercises, and the originals are still useful as tests.
 */
export function withOriginals(
  programs: readonly SourceFile[],
  exercises: readonly SourceFile[],
): SourceFile[] {
  const originals = exercises.flatMap((exercise) => {
    const copy = programs.find((program) => program.name === exercise.name);
    if (copy?.text === exercise.text) return [];
    return copy ? { ...exercise, name: `original ${baseNameOf(exercise.name)}` } : exercise;
  });
  return [...programs, ...originals];
}
