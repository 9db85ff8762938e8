import { kindNamed } from "#kinds";
import { CrashLog, FileRole } from "#umix";
import type { Diagnostic, RunOutcome, RunRequest, SearchProgress, SourceFile } from "#umix";
import type { Code, CodeReference, GuestJob, GuestSetup } from "../guest/jobs.ts";
import type { RunReply } from "../replies.ts";
import type { OpenSessionOptions } from "../requests.ts";
import { costOfCode } from "./code-cost.ts";
import { compileProgram } from "./compile-program.ts";
import type { Compiled, Host, Realm } from "./host.ts";
import { Watchdog } from "./watchdog.ts";

type AttemptedRun = Exclude<RunOutcome, { status: "skipped" }>;

/**
 * The child process's side of a session. A session executes all the runs of one student's file.
 * This class compiles the tests' programs and has them run in the realm, which is the isolate or
 * other JavaScript environment that holds the student's code.
 */
export class HostedSession {
  readonly #host: Host;
  readonly #realm: Realm;
  /** The options with which the session was opened, including the student's file and the limits. */
  readonly #sessionOptions: OpenSessionOptions;
  readonly #kernel: Code | null;
  /**
   * The kernel, compiled with the hooks for recording. It is compiled when a run first needs it.
   */
  #kernelWithHooks: Compiled | undefined;
  /**
   * The options that all the session's jobs (requests for one run) share. They are sent with the
   * first job, and this is undefined afterwards.
   */
  #setup: GuestSetup | undefined;
  readonly #watchdog: Watchdog;
  readonly #programs = new Map<string, Compiled>();
  readonly #codeIds = new Map<Code, number>();

  constructor(host: Host, realm: Realm, kernel: Code | null, sessionOptions: OpenSessionOptions) {
    this.#host = host;
    this.#realm = realm;
    this.#sessionOptions = sessionOptions;
    this.#kernel = kernel;
    const forCompiling = costOfCode(kernel).cpuMilliseconds;
    this.#watchdog = new Watchdog(host, realm, {
      forRun: sessionOptions.limits.cpuMilliseconds + forCompiling,
      forSession: sessionOptions.totalCpuMilliseconds + forCompiling,
    });
    this.#setup = { allowBuiltin: sessionOptions.allowBuiltin, limits: sessionOptions.limits };
  }

  async run(requests: readonly RunRequest[]): Promise<RunReply> {
    const prepared: (GuestJob | Diagnostic[])[] = [];
    for (const request of requests) prepared.push(await this.#prepare(request));
    const outcomes: AttemptedRun[] = [];

    for (let next; (next = prepared[outcomes.length]);) {
      if (Array.isArray(next)) {
        outcomes.push({ status: "rejected", errors: next });
        continue;
      }
      const jobs = leadingJobs(prepared.slice(outcomes.length));
      const result = await this.#watchdog.run(jobs);
      if (!Array.isArray(result)) {
        const memory =
          jobs[result.jobIndex]?.crashLogMemory ?? new ArrayBuffer(CrashLog.bytesFor(0));
        const stoppedIndex = outcomes.length + result.jobIndex;
        const { cause } = result;
        const { hasUnfinishedRun } = this.#realm;
        return {
          status: "stopped",
          outcomes,
          cause,
          hasUnfinishedRun,
          at: stoppedIndex,
          ...new CrashLog(memory).read(),
        };
      }
      for (const run of result) outcomes.push({ status: "ran", ...run });
    }
    return { status: "finished", outcomes };
  }

  searchProgress(): SearchProgress | null {
    return this.#watchdog.searchProgress();
  }

  close(): void {
    this.#watchdog.close();
    this.#realm.dispose();
  }

  async #prepare({ program, ...options }: RunRequest): Promise<GuestJob | Diagnostic[]> {
    const isRecorded = options.record !== undefined || options.measuresCoverage === true;
    const kernel = isRecorded ? await this.#compileWithHooks() : this.#kernel;
    if (Array.isArray(kernel)) return kernel;
    let code: GuestJob["program"];
    if (program.kind === "script") code = { script: program.script };
    else {
      const compiled = await this.#compileOnce(program.file, isRecorded, kernel);
      if (!compiled.ok) return compiled.errors;
      code = this.#sendOnce(compiled.code);
    }
    const job: GuestJob = {
      setup: this.#setup,
      kernel: kernel && this.#sendOnce(kernel),
      program: code,
      options,
    };
    this.#setup = undefined;
    // The crash log is shared memory that keeps the source position at which a run was stopped.
    // That position is not repeatable, so it is saved only for debugging and never appears in a
    // report.
    if (options.debugOutput) {
      job.crashLogMemory = this.#host.newMemory(
        CrashLog.bytesFor(this.#sessionOptions.limits.outputBytes),
      );
    }
    return job;
  }

  /**
   * Compiles a program at most once in this session, since the search for a failure's cause runs
   * one program hundreds of times. `compileProgram` has a cache too, but it leaves out programs
   * that are linked with the student's code.
   */
  async #compileOnce(
    file: SourceFile,
    isRecorded: boolean,
    kernel: Code | null,
  ): Promise<Compiled> {
    const key = `${isRecorded} ${file.name}\n${file.text}`;
    const known = this.#programs.get(key);
    if (known !== undefined) return known;
    const { kind, sourceLimits } = this.#sessionOptions;
    const role = new FileRole(kindNamed(kind), "program", { isRecorded });
    const compiled = await compileProgram(this.#host, file, role, sourceLimits, kernel);
    this.#programs.set(key, compiled);
    return compiled;
  }

  async #compileWithHooks(): Promise<Code | Diagnostic[] | null> {
    const { kind, kernel, edition, sourceLimits } = this.#sessionOptions;
    if (kernel === null) return null;
    const role = new FileRole(kindNamed(kind), "solution", { isRecorded: true });
    this.#kernelWithHooks ??= await this.#host.compileFile(kernel, role, { edition, sourceLimits });
    return this.#kernelWithHooks.ok ? this.#kernelWithHooks.code : this.#kernelWithHooks.errors;
  }

  /** Returns a reference to `code`, which carries the code itself only the first time. */
  #sendOnce(code: Code): CodeReference {
    const known = this.#codeIds.get(code);
    if (known !== undefined) return { id: known };
    const id = this.#codeIds.size;
    this.#codeIds.set(code, id);
    return { id, code };
  }
}

/** Returns the jobs that come before the first request with compile errors. */
function leadingJobs(items: (GuestJob | Diagnostic[])[]): GuestJob[] {
  const end = items.findIndex((item) => Array.isArray(item));
  return (end < 0 ? items : items.slice(0, end)) as GuestJob[];
}
