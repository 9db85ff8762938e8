/** The script that a fresh isolate runs. It is bundled once for each kind, as dist/guest-KIND.js. */
import { cKernelImage, cProgramImage } from "#compiler-c/runtime";
import { kernelImage, programImage } from "#compiler/runtime";
import { BlackBox, Role, Timesheet } from "#umix";
import type { Boot, Kind, KindSystem, ProgramImage, Run } from "#umix";
import { SIGNALS, type Code, type Guest, type Job } from "./jobs.ts";
import { lockDown } from "./lock-down.ts";

function loadProgram({ language, module }: Code, role: Role, timesheet: Timesheet): ProgramImage {
  return language === "c"
    ? cProgramImage(module, role, timesheet)
    : programImage(module, role, timesheet);
}

function loadSolution(code: Code | null, role: Role, timesheet: Timesheet): Boot["solution"] {
  if (code === null) return {};
  if (role.side === "program") return { program: loadProgram(code, role, timesheet) };
  return {
    kernel:
      code.language === "c"
        ? cKernelImage(code.module, role, timesheet)
        : kernelImage(code.module, role, timesheet),
  };
}

export function startGuest(kind: Kind, system: KindSystem): Guest {
  lockDown();
  let session: Pick<Boot, "solution" | "allowBuiltin" | "limits"> | undefined;
  const programs = new Map<number, ProgramImage>();

  function programOf({ program }: Job, timesheet: Timesheet): Boot["program"] | undefined {
    if ("script" in program) return program.script;
    if (program.code)
      programs.set(program.id, loadProgram(program.code, new Role(kind, "program"), timesheet));
    return programs.get(program.id);
  }

  function run(job: Job, timesheet: Timesheet): Run {
    const { setting, options, blackBox } = job;
    if (setting)
      session = {
        ...setting,
        solution: loadSolution(setting.kernel, new Role(kind, "solution"), timesheet),
      };
    const program = programOf(job, timesheet);
    if (!session || program === undefined)
      throw new Error("A job came before its kernel or its program");
    return system({
      ...options,
      ...session,
      program,
      blackBox: blackBox && new BlackBox(blackBox).clear(),
    });
  }

  return (jobs, { signals, timesheet: timesheetMemory }) => {
    const timesheet = new Timesheet(timesheetMemory);
    const runs: Run[] = [];
    for (const job of jobs) {
      signals[SIGNALS.jobsDone] = runs.push(run(job, timesheet));
      if (signals[SIGNALS.shouldReport] === 1) break;
    }
    return runs;
  };
}
