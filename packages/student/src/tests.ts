/** Which programs a student's solution is tested with. */
import { kindsOfAssignmentNumber } from "#kinds";
import type { Kind, SourceFile } from "#umix";
import { baseNameOf } from "./roles.ts";

/**
 * Whether the student's test programs apply to this kind of assignment. An assignment with two
 * parts has a kind for each, and the programs test only the first part.
 */
export function usesTestPrograms(kind: Kind): boolean {
  return kindsOfAssignmentNumber(kind.number)[0] === kind;
}

/**
 * Returns the student's programs, plus the handed-out version of each sample program (exercise)
 * that the student changed or deleted. Students are told to edit the exercises, and the originals
 * are still useful as tests.
 */
export function withOriginalExercises(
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
