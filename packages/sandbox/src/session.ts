/**
 * A session loads one kernel in a sandbox process, and runs programs or workloads under it. If that
 * process dies, the session continues in a new one.
 */
import { DEFAULT_LIMITS, DEFAULT_SOURCE_LIMITS } from "#umix";
import type { RunOutcome, RunRequest, Session, SessionOptions, SessionResult } from "#umix";
import { outcomeOfKilledRun } from "./backstop.ts";
import { ProcessDied, SandboxError } from "./errors.ts";
import type { KilledReply, OpenReply, RunReply } from "./replies.ts";
import type { OpenSessionOptions, SandboxRequest } from "./requests.ts";

type OnSearchProgress = SessionOptions["onSearchProgress"];

/**
 * The process or worker to which a session sends its requests, and in which a Responder handles
 * them. Under Node it is a child process.
 */
export interface Peer {
  /** Rejects with ProcessDied if the peer ends before it has replied. */
  request(request: SandboxRequest, onSearchProgress?: OnSearchProgress): Promise<unknown>;
  /** Sends a request that has no reply. */
  notify(request: SandboxRequest): void;
  end(): Promise<void>;
}

/** Returns a live peer that can enforce this memory limit. */
type Connect = (memoryMiB: number) => Peer;

/**
 * A session fails once its processes have died this often for a reason other than memory, such as a
 * `kill -9` or a bug in Umix Grader.
 */
const MAX_CRASHES = 3;

type SuccessfulReply<Reply> = Exclude<Reply, { status: "failed" }>;

export async function withSession<Value>(
  connect: Connect,
  options: SessionOptions,
  use: (session: Session) => Promise<Value>,
): Promise<SessionResult<Value>> {
  const openOptions: OpenSessionOptions = {
    kind: options.kind,
    kernel: options.kernel,
    allowBuiltin: options.allowBuiltin,
    edition: options.edition,
    limits: { ...DEFAULT_LIMITS, ...options.limits },
    totalCpuMilliseconds: options.totalCpuMilliseconds ?? Infinity,
    sourceLimits: { ...DEFAULT_SOURCE_LIMITS, ...options.sourceLimits },
  };
  const connection = new Connection(connect, openOptions, options.onSearchProgress);
  try {
    const opened = await connection.open();
    if (opened.status === "rejected") return opened;
    // A process handles one request at a time, so calls of `run` take turns.
    let last = Promise.resolve<RunOutcome[]>([]);
    const run: Session["run"] = (requests) => (last = last.then(() => connection.run(requests)));
    return { status: "done", value: await use({ facts: opened.facts, run }) };
  } finally {
    connection.close();
  }
}

class Connection {
  readonly #connect: Connect;
  readonly #openOptions: OpenSessionOptions;
  readonly #onSearchProgress: OnSearchProgress;
  /** The process in which the kernel is loaded, or null if the kernel has to be loaded again. */
  #process: Peer | null = null;
  #crashes = 0;
  #hasKilledRun = false;

  constructor(
    connect: Connect,
    openOptions: OpenSessionOptions,
    onSearchProgress: OnSearchProgress,
  ) {
    this.#connect = connect;
    this.#openOptions = openOptions;
    this.#onSearchProgress = onSearchProgress;
  }

  async open(): Promise<SuccessfulReply<OpenReply>> {
    for (;;) {
      const process = this.#connect(this.#openOptions.limits.memoryMiB);
      try {
        const [message, { openReply }] = await Promise.all([
          process.request({ type: "open", ...this.#openOptions }),
          import("./replies.ts"),
        ]);
        this.#process = process;
        return replyOrThrow(openReply.safeParse(message));
      } catch (error) {
        this.#countCrashOrRethrow(error);
      }
    }
  }

  /**
   * Runs the requests. Once a run has been killed for exceeding the limit on CPU time or on memory,
   * all later runs of the session are skipped.
   */
  async run(requests: readonly RunRequest[]): Promise<RunOutcome[]> {
    const hasNothingToRun = this.#hasKilledRun || requests.length === 0;
    const outcomes = hasNothingToRun ? [] : await this.#runTogether(requests);
    return requests.map((_, index) => outcomes[index] ?? { status: "skipped" });
  }

  close(): void {
    this.#process?.notify({ type: "close" });
  }

  async #runTogether(requests: readonly RunRequest[]): Promise<RunOutcome[]> {
    const reply = await this.#attempt(requests);
    if (reply?.status === "finished") return reply.outcomes;

    // The process died or a run was stopped. The remaining requests are run one at a time, to find
    // the one that caused it.
    const outcomes: RunOutcome[] = [...(reply?.outcomes ?? [])];
    for (const request of requests.slice(outcomes.length)) {
      outcomes.push(await this.#runAlone(request, reply?.at === outcomes.length ? [reply] : []));
      if (this.#hasKilledRun) break;
    }
    return outcomes;
  }

  /**
   * Runs one request. `kills` are the earlier attempts at this request that were killed at a limit.
   * A run that was killed for CPU time is not retried. A run that was killed for memory is retried
   * once, because earlier runs may have used up the memory.
   */
  async #runAlone(request: RunRequest, kills: KilledReply[]): Promise<RunOutcome> {
    const final = kills.find(({ cause }) => cause === "cpu-limit") ?? kills[1];
    if (final) {
      this.#hasKilledRun = true;
      return outcomeOfKilledRun(final, request, this.#openOptions);
    }
    const reply = await this.#attempt([request]);
    if (reply === null) return this.#runAlone(request, kills);
    return reply.status === "stopped"
      ? this.#runAlone(request, [...kills, reply])
      : (reply.outcomes[0] ?? { status: "skipped" });
  }

  /**
   * Sends the requests to the process once. Returns null if the process died and no single run can
   * be blamed.
   */
  async #attempt(requests: readonly RunRequest[]): Promise<SuccessfulReply<RunReply> | null> {
    if (this.#process === null) await this.open();
    const process = this.#process;
    try {
      const message = await process?.request({ type: "run", requests }, this.#onSearchProgress);
      const reply = replyOrThrow((await import("./replies.ts")).runReply.safeParse(message));
      if (reply.status === "finished") {
        if (reply.outcomes.length === requests.length) return reply;
        throw new SandboxError(MALFORMED);
      }
      if (reply.at >= requests.length || reply.at < reply.outcomes.length)
        throw new SandboxError(MALFORMED);
      if (reply.hasUnfinishedRun) void process?.end();
      this.#process = null;
      return reply;
    } catch (error) {
      this.#process = null;
      // The process is ended, because the student's code may still be running in it.
      void process?.end();
      if (error instanceof ProcessDied && error.ranOutOfMemory) {
        return requests.length === 1 ? DIED_OF_MEMORY : null;
      }
      this.#countCrashOrRethrow(error);
      return null;
    }
  }

  #countCrashOrRethrow(error: unknown): void {
    if (!(error instanceof ProcessDied) || ++this.#crashes >= MAX_CRASHES) throw error;
  }
}

const MALFORMED = "A sandbox process sent a malformed reply.";

const DIED_OF_MEMORY: KilledReply = {
  status: "stopped",
  outcomes: [],
  at: 0,
  cause: "memory-limit",
  hasUnfinishedRun: false,
  side: null,
  position: null,
  output: "",
};

function replyOrThrow<Reply extends OpenReply | RunReply>(parsed: {
  data?: Reply;
  error?: Error;
}): SuccessfulReply<Reply> {
  const { data, error } = parsed;
  if (data === undefined) throw new SandboxError(MALFORMED, { cause: error });
  if (data.status === "failed") throw new SandboxError(data.message);
  return data as SuccessfulReply<Reply>;
}
