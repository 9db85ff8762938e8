import { BlackBox } from "#umix";
import type { Diagnostic, Run, RunRequest } from "#umix";
import type { Code, Job, Setting } from "../guest/jobs.ts";
import type { RunReply } from "../replies.ts";
import type { Opening } from "../requests.ts";
import { compileAnyProgram } from "./compile.ts";
import type { Realm } from "./realm.ts";

/** The child's end of a session: it compiles the programs and hands them to the realm. */
export class HostedSession {
  readonly #realm: Realm;
  readonly #opening: Opening;
  /** Until the first job has taken it in. */
  #setting: Setting | undefined;
  readonly #programIds = new Map<Code, number>();

  constructor(realm: Realm, kernel: Code | null, opening: Opening) {
    this.#realm = realm;
    this.#opening = opening;
    this.#setting = {
      kernel,
      allowBuiltinSwitch: opening.allowBuiltinSwitch,
      limits: opening.limits,
    };
  }

  async run(requests: readonly RunRequest[]): Promise<RunReply> {
    const prepared: (Job | Diagnostic[])[] = [];
    for (const request of requests) prepared.push(await this.#prepare(request));
    const jobs = prepared.filter((item): item is Job => !Array.isArray(item));
    const result = jobs.length > 0 ? await this.#realm.run(jobs) : [];

    if (Array.isArray(result)) {
      const outcomes = prepared.map((item) =>
        Array.isArray(item)
          ? ({ status: "rejected", errors: item } as const)
          : ({ status: "ran", ...(result.shift() as Run) } as const),
      );
      return { status: "finished", outcomes };
    }
    const { cause, isStuck } = result;
    const job = jobs[result.at];
    const found = new BlackBox(job?.blackBox ?? new ArrayBuffer(BlackBox.bytesFor(0))).read();
    return { status: "stopped", cause, isStuck, at: job ? prepared.indexOf(job) : 0, ...found };
  }

  close(): void {
    this.#realm.dispose();
  }

  async #prepare({ program, ...options }: RunRequest): Promise<Job | Diagnostic[]> {
    let code: Job["program"];
    if (program.kind === "script") code = { script: program.script };
    else {
      const compiled = await compileAnyProgram(program.file, this.#opening.sourceLimits);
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
