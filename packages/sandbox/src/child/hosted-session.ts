import { kindNamed } from "#kinds";
import { BlackBox, Role } from "#umix";
import type { Diagnostic, RunOutcome, RunRequest } from "#umix";
import type { Code, Job, Setting } from "../guest/jobs.ts";
import type { RunReply } from "../replies.ts";
import type { Opening } from "../requests.ts";
import { costOfCode } from "./code-cost.ts";
import { compileProgram } from "./compile.ts";
import type { Realm } from "./realm.ts";
import { Watchdog } from "./watchdog.ts";

type Outcome = Exclude<RunOutcome, { status: "skipped" }>;

/** The child's end of a session: it compiles the programs and hands them to the realm. */
export class HostedSession {
  readonly #realm: Realm;
  readonly #opening: Opening;
  readonly #kernel: Code | null;
  /** Until the first job has taken it in. */
  #setting: Setting | undefined;
  readonly #watchdog: Watchdog;
  readonly #programIds = new Map<Code, number>();

  constructor(realm: Realm, kernel: Code | null, opening: Opening) {
    this.#realm = realm;
    this.#opening = opening;
    this.#kernel = kernel;
    const forCompiling = costOfCode(kernel).cpuMilliseconds;
    this.#watchdog = new Watchdog(realm, {
      forRun: opening.limits.cpuMilliseconds + forCompiling,
      forSession: opening.totalCpuMilliseconds + forCompiling,
    });
    this.#setting = {
      kernel,
      allowBuiltin: opening.allowBuiltin,
      limits: opening.limits,
    };
  }

  async run(requests: readonly RunRequest[]): Promise<RunReply> {
    const waiting: (Job | Diagnostic[])[] = [];
    for (const request of requests) waiting.push(await this.#prepare(request));
    const outcomes: Outcome[] = [];

    for (let next; (next = waiting[outcomes.length]);) {
      if (Array.isArray(next)) {
        outcomes.push({ status: "rejected", errors: next });
        continue;
      }
      const jobs = leadingJobs(waiting.slice(outcomes.length));
      const result = await this.#watchdog.run(jobs);
      if (!Array.isArray(result)) {
        const memory = jobs[result.at]?.blackBox ?? new ArrayBuffer(BlackBox.bytesFor(0));
        const at = outcomes.length + result.at;
        const { cause } = result;
        const { isStuck } = this.#realm;
        return { status: "stopped", outcomes, cause, isStuck, at, ...new BlackBox(memory).read() };
      }
      for (const run of result) outcomes.push({ status: "ran", ...run });
    }
    return { status: "finished", outcomes };
  }

  close(): void {
    this.#watchdog.close();
    this.#realm.dispose();
  }

  async #prepare({ program, ...options }: RunRequest): Promise<Job | Diagnostic[]> {
    let code: Job["program"];
    if (program.kind === "script") code = { script: program.script };
    else {
      const { kind, sourceLimits } = this.#opening;
      const compiled = await compileProgram(
        program.file,
        new Role(kindNamed(kind), "program", this.#opening),
        sourceLimits,
        this.#kernel,
      );
      if (!compiled.ok) return compiled.errors;
      code = this.#sendOnce(compiled.code);
    }
    const job: Job = { setting: this.#setting, program: code, options };
    this.#setting = undefined;
    // Where memory runs out differs from run to run, so only someone who is debugging is told.
    if (options.debugOutput) {
      job.blackBox = new SharedArrayBuffer(BlackBox.bytesFor(this.#opening.limits.outputBytes));
    }
    return job;
  }

  #sendOnce(code: Code): Job["program"] {
    const known = this.#programIds.get(code);
    if (known !== undefined) return { id: known };
    const id = this.#programIds.size;
    this.#programIds.set(code, id);
    return { id, code };
  }
}

function leadingJobs(items: (Job | Diagnostic[])[]): Job[] {
  const end = items.findIndex((item) => Array.isArray(item));
  return (end < 0 ? items : items.slice(0, end)) as Job[];
}
