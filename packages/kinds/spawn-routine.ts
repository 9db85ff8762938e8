import type { RoutineSource } from "#grading";

/**
 * Returns the source of `spawn`, with which a generated program forks a child and runs a function in
 * it. The child runs `firstStatements` before that function.
 */
export function spawnRoutine(firstStatements: readonly string[] = []): RoutineSource {
  const statements = ["if (Fork()) return;", ...firstStatements, "child();", "Exit();"];
  const body = ["{", ...statements.map((statement) => `  ${statement}`), "}"].join("\n");
  return {
    typescript: `function spawn(child: () => void): void ${body}`,
    c: `void spawn(void (*child)(void)) ${body}`,
  };
}
