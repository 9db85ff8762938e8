import { kindNamed } from "#kinds";
import { FileRole, type SearchProgress } from "#umix";
import type { Code } from "../guest/jobs.ts";
import type { OpenReply, RunReply } from "../replies.ts";
import type { OpenSessionOptions, SandboxRequest } from "../requests.ts";
import { costOfCode } from "./code-cost.ts";
import type { Host, Realm, RealmOptions } from "./host.ts";
import { HostedSession } from "./hosted-session.ts";

/**
 * Handles the parent process's requests, for one session at a time. A session executes all the runs
 * of one student's file.
 */
export class Responder {
  readonly #host: Host;
  #session: HostedSession | null = null;
  /**
   * A realm (a JavaScript environment for one session, see host.ts) that is made ahead of time,
   * while the process is idle. The next session uses this realm only if that session has the same
   * kind of assignment and memory limit as the previous session.
   */
  #spare: { realm: Realm; realmOptions: RealmOptions } | null = null;
  #lastRealmOptions: RealmOptions | null = null;

  constructor(host: Host) {
    this.#host = host;
  }

  /**
   * Handles a request and returns its reply. A "close" request has no reply, so the result is null.
   */
  async handle(request: SandboxRequest): Promise<OpenReply | RunReply | null> {
    if (request.type === "open") return this.#open(request);
    if (request.type === "run") {
      if (this.#session === null) throw new Error("No kernel has been opened");
      return this.#session.run(request.requests);
    }
    this.close();
    const realmOptions = this.#lastRealmOptions;
    if (realmOptions) this.#spare ??= { realm: this.#host.createRealm(realmOptions), realmOptions };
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

  async #open(options: OpenSessionOptions): Promise<OpenReply> {
    this.close();
    const { kernel: file, edition, sourceLimits } = options;
    const role = new FileRole(kindNamed(options.kind), "solution");
    const compiled = file && (await this.#host.compileFile(file, role, { edition, sourceLimits }));
    if (compiled && !compiled.ok) return { status: "rejected", errors: compiled.errors };
    const kernel = compiled?.code ?? null;
    const realm = this.#takeRealm(options, kernel);
    this.#session = new HostedSession(this.#host, realm, kernel, options);
    return { status: "opened", facts: compiled?.facts ?? null };
  }

  #takeRealm({ kind, limits }: OpenSessionOptions, kernel: Code | null): Realm {
    const spare = this.#spare;
    this.#spare = null;
    const memoryMiB = limits.memoryMiB + costOfCode(kernel).memoryMiB;
    this.#lastRealmOptions = { kind, memoryMiB };
    if (spare?.realmOptions.kind === kind && spare.realmOptions.memoryMiB === memoryMiB)
      return spare.realm;
    spare?.realm.dispose();
    return this.#host.createRealm(this.#lastRealmOptions);
  }
}
