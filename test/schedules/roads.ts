/** Compiles and plays roads in this process, so that a test can choose each schedule itself. */
import { compile } from "#compiler";
import { compileC } from "#compiler-c";
import { installedClang as clang } from "#compiler-c/installed";
import { cProgramImage } from "#compiler-c/runtime";
import { programImage } from "#compiler/runtime";
import { DEFAULT_SOURCE_LIMITS as sourceLimits, FileRole, STRAY_INDEX, UNFAIRNESS } from "#umix";
import { parseWorkload, scheduleFromPids } from "#umix";
import type { RunInputs, Choice, ProgramImage, Run, SourceFile } from "#umix";
import { kind } from "../../packages/kinds/road/kind.ts";
import { drive } from "../../packages/kinds/road/system/drive.ts";
import { system } from "../../packages/kinds/road/system/index.ts";
import { DRIVING_SLIP } from "../../packages/kinds/road/violation.ts";
import { arrivalsIn, deviationsIn, grammar } from "../../packages/kinds/road/workload.ts";

const ROLE = new FileRole(kind, "solution");

/** Returns null if the file does not compile. */
export function roadOrNull(file: SourceFile): ProgramImage | null {
  if (file.name.endsWith(".c")) {
    const compiled = compileC(file, ROLE, { clang, sourceLimits });
    return compiled.ok ? cProgramImage(compiled.code, ROLE) : null;
  }
  const compiled = compile(file, ROLE, sourceLimits);
  return compiled.ok ? programImage(compiled.code, ROLE) : null;
}

export function roadOf(file: SourceFile): ProgramImage {
  const road = roadOrNull(file);
  if (road === null) throw new Error(`This road does not compile:\n${file.text}`);
  return road;
}

/** The runs go on past every lapse, as under the bundled grader. */
function bootOf(road: ProgramImage, script: string): RunInputs {
  const nonFatalLapses = [STRAY_INDEX, DRIVING_SLIP, UNFAIRNESS];
  return { solution: { program: road }, program: script, allowBuiltin: false, nonFatalLapses };
}

export function play(road: ProgramImage, script: string, options: Partial<RunInputs> = {}): Run {
  return system({ ...bootOf(road, script), ...options });
}

export function countDeviations(workload: string): number {
  return deviationsIn(parseWorkload(grammar, workload)).length;
}

/** Runs each schedule from the start, those with the fewest deviations first. Nothing is merged. */
export function* enumerate(
  road: ProgramImage,
  workload: string,
): Generator<{ run: Run; deviations: number }> {
  const boot = { ...bootOf(road, workload), debugOutput: true };
  const arrivals = arrivalsIn(parseWorkload(grammar, workload));
  const beginnings: number[][] = [[]];
  // The loop also visits the beginnings that it adds.
  for (const beginning of beginnings) {
    const given = scheduleFromPids(beginning);
    const made: number[] = [];
    function choose(choice: Choice): number {
      const chosen = given.choose(choice);
      if (made.length >= beginning.length) {
        for (const other of choice.ready) if (other !== chosen) beginnings.push([...made, other]);
      }
      made.push(chosen);
      return chosen;
    }
    const { run, deviationsTaken } = drive(boot, road, arrivals, { choose });
    yield { run, deviations: deviationsTaken.length };
  }
}
