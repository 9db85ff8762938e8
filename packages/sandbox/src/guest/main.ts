/**
 * The guest, which is the script that a fresh isolate runs. It is bundled once for each kind, as
 * dist/guest-KIND.js.
 */
import { cKernelImage, cProgramImage } from "#compiler-c/runtime";
import { kernelImage, programImage } from "#compiler/runtime";
import { CrashLog, FileRole, WatchdogAllowance, withStepLimitsCapped } from "#umix";
import type { RunInputs, Kind, KindSystem, ProgramImage, Run, SearchProgress } from "#umix";
import { STATUS_SLOTS } from "./jobs.ts";
import type { Code, CodeReference, Guest, GuestJob, GuestSetup } from "./jobs.ts";
import { lockDown } from "./lock-down.ts";

export { newSharedMemory, type Guest } from "./jobs.ts";

function loadProgram(
  { language, module }: Code,
  role: FileRole,
  allowance: WatchdogAllowance,
): ProgramImage {
  return language === "c"
    ? cProgramImage(module, role, allowance)
    : programImage(module, role, allowance);
}

interface Solution {
  images: RunInputs["solution"];
  statementLines: number[];
}

/** This is used when no student's file is loaded, so that Umix's built-in solution runs. */
const NO_SOLUTION: Solution = { images: {}, statementLines: [] };

function loadSolution(code: Code, role: FileRole, allowance: WatchdogAllowance): Solution {
  const { statementLines } = code.module;
  if (role.side === "program")
    return { images: { program: loadProgram(code, role, allowance) }, statementLines };
  const kernel =
    code.language === "c"
      ? cKernelImage(code.module, role, allowance)
      : kernelImage(code.module, role, allowance);
  return { images: { kernel }, statementLines };
}

/**
 * Returns a function that loads a piece of code when a job first carries it, and returns the same
 * result whenever a later job refers to it by id.
 */
function loadedOnce<Loaded>(
  role: FileRole,
  load: (code: Code, role: FileRole, allowance: WatchdogAllowance) => Loaded,
): (reference: CodeReference, allowance: WatchdogAllowance) => Loaded {
  const byId = new Map<number, Loaded>();
  return ({ id, code }, allowance) => {
    if (code) byId.set(id, load(code, role, allowance));
    const loaded = byId.get(id);
    if (loaded === undefined) throw new Error("A job refers to code that no earlier job has sent");
    return loaded;
  };
}

function lineCoverageOf({ statementLines }: Solution, linesRun: ReadonlySet<number>): Run["lines"] {
  const lines = statementLines.toSorted((one, other) => one - other);
  return {
    run: lines.filter((line) => linesRun.has(line)),
    notRun: lines.filter((line) => !linesRun.has(line)),
  };
}

/**
 * A host that cannot share memory with the guest passes a Reporter, which sends the host two things
 * as messages: the time that the student's code is allowed (its allowance), and the progress of a
 * search of schedules.
 */
export interface Reporter extends WatchdogAllowance {
  reportSearchProgress(progress: SearchProgress): void;
}

/**
 * Returns the function that runs jobs, each of which asks for one run. A job that has the field
 * `setup` begins a new session, which is all the runs of one student's file. Only a browser's
 * guest serves more than one session.
 */
export function startGuest(kind: Kind, system: KindSystem, reporter?: Reporter): Guest {
  lockDown();
  let setup: GuestSetup | undefined;
  const solutionOf = loadedOnce(new FileRole(kind, "solution"), loadSolution);
  const programOf = loadedOnce(new FileRole(kind, "program"), loadProgram);

  function run(job: GuestJob, allowance: WatchdogAllowance, status: Int32Array): Run {
    const { kernel, program, options, crashLogMemory } = job;
    setup = job.setup ?? setup;
    if (setup === undefined) throw new Error("A session's first job has no setup");
    const solution = kernel ? solutionOf(kernel, allowance) : NO_SOLUTION;
    const linesRun = options.measuresCoverage ? new Set<number>() : undefined;
    const ran = system({
      ...options,
      ...setup,
      limits: withStepLimitsCapped(setup.limits, options.maxSteps),
      solution: solution.images,
      program: "script" in program ? program.script : programOf(program, allowance),
      crashLog: crashLogMemory && new CrashLog(crashLogMemory).clear(),
      linesRun,
      onSearchProgress({ states, maxStates }) {
        status[STATUS_SLOTS.statesSearched] = states;
        status[STATUS_SLOTS.maxStates] = maxStates;
        // A long search of schedules may run none of the student's code. Counting a step keeps the
        // watchdog from mistaking the search for a hang.
        allowance.allowSteps(1);
        reporter?.reportSearchProgress({ states, maxStates });
      },
    });
    return linesRun ? { ...ran, lines: lineCoverageOf(solution, linesRun) } : ran;
  }

  return (jobs, { status, allowance: allowanceMemory }) => {
    const allowance = reporter ?? new WatchdogAllowance(allowanceMemory);
    const runs: Run[] = [];
    for (const job of jobs) {
      status[STATUS_SLOTS.jobsDone] = runs.push(run(job, allowance, status));
      if (status[STATUS_SLOTS.shouldReturnEarly] === 1) break;
    }
    return runs;
  };
}
