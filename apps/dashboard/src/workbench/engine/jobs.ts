/**
 * Builds the jobs that run or test the student's files in the browser. They match what `umix run`
 * and `umix test` do.
 */
import type { KindAndKit, RunJob, TestJob } from "#browser";
import { DEFAULT_KIND } from "#kinds";
import { isWorkloadName, kindOfSolutionWithoutMain, usesTestPrograms } from "#student";
import type { Kind, SourceFile } from "#umix";
import { exercisesIn, isUnchangedFromKit, type Folder } from "../files/folder.ts";
import type { WorkbenchAssignment } from "../part.ts";

const SEED_COUNT = 1_000_000_000;

export function assignmentOf({ kind, kit }: WorkbenchAssignment): KindAndKit {
  return { kind: kind.name, kit };
}

/**
 * Whether this kind of assignment can be tested with workloads, which are lists of words that say
 * what happens in a run. Only the context switch assignment, which is DEFAULT_KIND, cannot.
 */
export function hasWorkloads(kind: Kind): boolean {
  return kind !== DEFAULT_KIND;
}

/**
 * Whether a workload can be tried under every schedule. That applies to a solution that runs as
 * preemptible processes, as the solution of the road assignment does.
 */
export function canSearchSchedules({ side, preempts = false }: Kind): boolean {
  return side === "program" && preempts;
}

/** A solution can be run by itself only if it has a Main. */
export function isRunnable(file: SourceFile): boolean {
  return kindOfSolutionWithoutMain(file) === undefined;
}

/** Whether the student can choose between their own solution and Umix's for a run of this file. */
export function hasChoiceOfKernel({ assignment, solution }: Folder, { name }: SourceFile): boolean {
  return usesTestPrograms(assignment.kind) && name !== solution.name && !isWorkloadName(name);
}

/**
 * Whether an exercise should run on the built-in kernel by default. This is read from the
 * `umix run` commands in its text, which use the student's kernel if they have --kernel. If only
 * some of the commands have that flag, the built-in kernel is used until the student has changed
 * the solution.
 */
export function defaultsToBuiltinKernel(folder: Folder, { name }: SourceFile): boolean {
  const lines = folder.starterFiles.get(name)?.split("\n") ?? [];
  const commands = lines.filter((line) => line.includes(`umix run ${name}`));
  const commandsWithoutKernelFlag = commands.filter(
    (command) => !/ (?:--kernel|-k) /.test(command),
  );
  if (commandsWithoutKernelFlag.length === 0) return false;
  return (
    commandsWithoutKernelFlag.length === commands.length ||
    isUnchangedFromKit(folder, folder.solution)
  );
}

/** Parses settings in the syntax of `umix run --set`, separated by spaces. */
function parseSettings(text: string): Record<string, string> | undefined {
  const pairs = text.split(/\s+/).filter((pair) => pair !== "" && pair !== "--set");
  if (pairs.length === 0) return undefined;
  return Object.fromEntries(
    pairs.map((pair) => [pair.replace(/=.*/, ""), pair.replace(/^[^=]*=?/, "")]),
  );
}

export function fileRunJob(
  folder: Folder,
  file: SourceFile,
  { usesSolution, settings }: { usesSolution: boolean; settings: string },
): RunJob {
  const hasKernel = hasChoiceOfKernel(folder, file) ? usesSolution : isWorkloadName(file.name);
  return {
    assignment: assignmentOf(folder.assignment),
    kernel: hasKernel ? folder.solution : null,
    program: { file },
    settings: parseSettings(settings),
  };
}

export function workloadRunJob({ assignment, solution }: Folder, workload: string): RunJob {
  return { assignment: assignmentOf(assignment), kernel: solution, program: { workload } };
}

/**
 * Returns the job that runs at each pause in typing: the public tests, the exercises and the
 * student's own tests.
 */
export function automaticTestJob({ assignment, solution, files }: Folder): TestJob {
  return { assignment: assignmentOf(assignment), kernel: solution, files, withPublicTests: true };
}

/**
 * Returns the job of the Test button. It also searches for the line that causes each failure, and
 * for code that the student's tests never reach. Those searches are too slow to run at each pause
 * in typing.
 */
export function thoroughTestJob(folder: Folder): TestJob {
  return { ...automaticTestJob(folder), findsGaps: true, findsCauses: true };
}

/** Returns a job that adds randomly generated tests, as `umix test --random` does. */
export function generatedTestJob(folder: Folder): TestJob {
  return {
    ...automaticTestJob(folder),
    findsCauses: true,
    seed: String(Math.floor(Math.random() * SEED_COUNT)),
  };
}

export function workloadTestJob(folder: Folder, workload: string): TestJob {
  return {
    ...automaticTestJob(folder),
    files: [],
    workloads: [workload],
    withPublicTests: false,
    findsCauses: true,
  };
}

/**
 * Returns the shortest job that shows whether the solution would score zero. Compiling finds most
 * reasons for a zero, and running one exercise finds any forbidden call that is made only at run
 * time.
 */
export function zeroScoreCheckJob(folder: Folder): TestJob {
  return {
    ...automaticTestJob(folder),
    files: exercisesIn(folder).slice(-1),
    withPublicTests: false,
  };
}
