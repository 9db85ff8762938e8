import type { Diagnostic, Kind, Runner, SourceFile } from "#umix";
import { kindOfSolution } from "./roles.ts";

export interface CheckResult {
  errors: Diagnostic[];
  warnings: Diagnostic[];
}

/**
 * Compiles a file, and returns its errors and warnings. A student's kernel is compiled for the kind
 * of assignment that it implements. Any other file is compiled as a user program for the kind of
 * assignment `kindOfPrograms`.
 */
export async function checkFile(
  runner: Runner,
  file: SourceFile,
  kindOfPrograms: Kind,
): Promise<CheckResult> {
  const solutionKind = kindOfSolution(file);
  const options = {
    kind: (solutionKind ?? kindOfPrograms).name,
    kernel: solutionKind ? file : null,
    allowBuiltin: true,
    // The sandbox compiles a program only when it runs it, so the program is run for one step.
    limits: { stepsPerRun: 1 },
  };
  const result = await runner.withSession(options, async (session) => {
    const [reply] = await session.run(solutionKind ? [] : [{ program: { kind: "file", file } }]);
    return {
      errors: reply?.status === "rejected" ? reply.errors : [],
      warnings: session.facts?.warnings ?? [],
    };
  });
  return result.status === "done" ? result.value : { errors: result.errors, warnings: [] };
}
