import { kindNamed } from "#kinds";
import { FileRole, type SearchProgress } from "#umix";
import type { Code } from "../guest/jobs.ts";
import type { OpenReply, RunReply } from "../replies.ts";
import type { Opening, SandboxRequest } from "../requests.ts";
import { costOfCode } from "./code-cost.ts";
import type { Host, Realm, RealmPlan } from "./host.ts";
import { HostedSession } from "./hosted-session.ts";

/**
 * Answers the requests of one session after another. A session makes all the runs of one student's
 * file.
 */
export class Responder {
  readonly #host: Host;
  #session: HostedSession | null = null;
  /**
   * A realm (a JavaScript environment for one session, see host.ts) that is made ahead of time,
   * while the process is idle. The next session uses it if it has the same kind and memory limit as
   * the last.
   */
  #spare: { realm: Realm; plan: RealmPlan } | null = null;
  #lastPlan: RealmPlan | null = null;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Returns null for a request that has no answer. */
  async answer(request: SandboxRequest): Promise<OpenReply | RunReply | null> {
    if (request.type === "open") return this.#open(request);
    if (request.type === "run") {
      if (this.#session === null) throw new Error("No kernel has been opened");
      return this.#session.run(request.requests);
    }
    this.close();
    const plan = this.#lastPlan;
    if (plan) this.#spare ??= { realm: this.#host.createRealm(plan), plan };
    return null;
  }

  /**
   * Returns how far the model checker has come in its search of schedules, or null if the current
   * request makes no such search.
   */
  searchProgress(): SearchProgress | null {
    return this.#session?.searchProgress() ?? null;
  }

  close(): void {
    this.#session?.close();
    this.#session = null;
  }

  async #open(opening: Opening): Promise<OpenReply> {
    this.close();
    const { kernel: file, edition, sourceLimits } = opening;
    const role = new FileRole(kindNamed(opening.kind), "solution");
    const compiled = file && (await this.#host.compileFile(file, role, { edition, sourceLimits }));
    if (compiled && !compiled.ok) return { status: "rejected", errors: compiled.errors };
    const kernel = compiled?.code ?? null;
    const realm = this.#takeRealm(opening, kernel);
    this.#session = new HostedSession(this.#host, realm, kernel, opening);
    return { status: "opened", facts: compiled?.facts ?? null };
  }

  #takeRealm({ kind, limits }: Opening, kernel: Code | null): Realm {
    const found = this.#spare;
    this.#spare = null;
    const memoryMiB = limits.memoryMiB + costOfCode(kernel).memoryMiB;
    this.#lastPlan = { kind, memoryMiB };
    if (found?.plan.kind === kind && found.plan.memoryMiB === memoryMiB) return found.realm;
    found?.realm.dispose();
    return this.#host.createRealm(this.#lastPlan);
  }
}
