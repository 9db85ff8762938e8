import type { Diagnostic, Kind, Runner, SourceFile } from "#umix";
import { kindOfSolution } from "./roles.ts";

export interface Checked {
  errors: Diagnostic[];
  warnings: Diagnostic[];
}

/** Compiles a solution as the kind that it solves, and any other file as a program of `kindOfPrograms`. */
export async function checkFile(
  runner: Runner,
  file: SourceFile,
  kindOfPrograms: Kind,
): Promise<Checked> {
  const solved = kindOfSolution(file);
  const options = {
    kind: (solved ?? kindOfPrograms).name,
    kernel: solved ? file : null,
    allowBuiltin: true,
    // The sandbox compiles a program in order to run it, so the run is cut short.
    limits: { stepsPerRun: 1 },
  };
  const result = await runner.withSession(options, async (session) => {
    const [outcome] = await session.run(solved ? [] : [{ program: { kind: "file", file } }]);
    return {
      errors: outcome?.status === "rejected" ? outcome.errors : [],
      warnings: session.facts?.warnings ?? [],
    };
  });
  return result.status === "done" ? result.value : { errors: result.errors, warnings: [] };
}
