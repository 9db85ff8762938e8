/** Which programs a student's solution is tested with. */
import { kindsNumbered } from "#kinds";
import type { Kind, SourceFile } from "#umix";
import { baseNameOf } from "./roles.ts";

/** Where two solutions share a folder, its programs try only the first. */
export function takesPrograms(kind: Kind): boolean {
  return kindsNumbered(kind.number)[0] === kind;
}

/** Students are told to change the exercises, so a changed one is run in both forms. */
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
