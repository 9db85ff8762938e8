import type { RoutineSource } from "#grading";

/**
 * Returns the source of the helper `spawn`, which is used in the failing programs that the grader
 * writes for students. It forks a child, which runs `firstStatements` and then the given function.
 */
export function spawnRoutine(firstStatements: readonly string[] = []): RoutineSource {
  const statements = ["if (Fork()) return;", ...firstStatements, "child();", "Exit();"];
  const body = ["{", ...statements.map((statement) => `  ${statement}`), "}"].join("\n");
  return {
    typescript: `function spawn(child: () => void): void ${body}`,
    c: `void spawn(void (*child)(void)) ${body}`,
  };
}
