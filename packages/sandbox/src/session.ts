/**
 * A session loads one kernel in a sandbox process, and runs programs or workloads under it. If that
 * process dies, the session continues in a new one.
 */
import { DEFAULT_LIMITS, DEFAULT_SOURCE_LIMITS } from "#umix";
import type { RunOutcome, RunRequest, Session, SessionOptions, SessionResult } from "#umix";
import { stoppedRun } from "./backstop.ts";
import { ProcessDied, SandboxError } from "./errors.ts";
import type { Backstop, OpenReply, RunReply } from "./replies.ts";
import type { Opening, SandboxRequest } from "./requests.ts";

type OnSearchProgress = SessionOptions["onSearchProgress"];

/**
 * The process or worker to which a session sends its requests, and in which a Responder handles
 * them. Under Node it is a child process.
 */
export interface Peer {
  /** Rejects with ProcessDied if the peer ends before it has answered. */
  ask(request: SandboxRequest, onSearchProgress?: OnSearchProgress): Promise<unknown>;
  /** Sends a request that has no answer. */
  tell(request: SandboxRequest): void;
  end(): Promise<void>;
}

/** Returns a live peer that can enforce this memory limit. */
type Connect = (memoryMiB: number) => Peer;

/**
 * A session fails once its processes have died this often for a reason other than memory, such as a
 * `kill -9` or a fault of this program.
 */
const MOST_DEATHS = 3;

type Answered<Reply> = Exclude<Reply, { status: "failed" }>;

export async function withSession<Value>(
  connect: Connect,
  options: SessionOptions,
  use: (session: Session) => Promise<Value>,
): Promise<SessionResult<Value>> {
  const opening: Opening = {
    kind: options.kind,
    kernel: options.kernel,
    allowBuiltin: options.allowBuiltin,
    edition: options.edition,
    limits: { ...DEFAULT_LIMITS, ...options.limits },
    totalCpuMilliseconds: options.totalCpuMilliseconds ?? Infinity,
    sourceLimits: { ...DEFAULT_SOURCE_LIMITS, ...options.sourceLimits },
  };
  const connection = new Connection(connect, opening, options.onSearchProgress);
  try {
    const opened = await connection.open();
    if (opened.status === "rejected") return opened;
    // A process answers one request at a time, so calls of `run` take turns.
    let last = Promise.resolve<RunOutcome[]>([]);
    const run: Session["run"] = (requests) => (last = last.then(() => connection.run(requests)));
    return { status: "done", value: await use({ facts: opened.facts, run }) };
  } finally {
    connection.close();
  }
}

class Connection {
  readonly #connect: Connect;
  readonly #opening: Opening;
  readonly #onSearchProgress: OnSearchProgress;
  /** The process in which the kernel is loaded, or null if the kernel has to be loaded again. */
  #process: Peer | null = null;
  #deaths = 0;
  #hasHitBackstop = false;

  constructor(connect: Connect, opening: Opening, onSearchProgress: OnSearchProgress) {
    this.#connect = connect;
    this.#opening = opening;
    this.#onSearchProgress = onSearchProgress;
  }

  async open(): Promise<Answered<OpenReply>> {
    for (;;) {
      const process = this.#connect(this.#opening.limits.memoryMiB);
      try {
        const [answer, { openReply }] = await Promise.all([
          process.ask({ type: "open", ...this.#opening }),
          import("./replies.ts"),
        ]);
        this.#process = process;
        return replyOrThrow(openReply.safeParse(answer));
      } catch (error) {
        this.#countDeath(error);
      }
    }
  }

  /**
   * After a run that meets a backstop, which is the limit on CPU time or on memory, all further
   * runs of the session are skipped.
   */
  async run(requests: readonly RunRequest[]): Promise<RunOutcome[]> {
    const hasNothingToRun = this.#hasHitBackstop || requests.length === 0;
    const outcomes = hasNothingToRun ? [] : await this.#runTogether(requests);
    return requests.map((_, index) => outcomes[index] ?? { status: "skipped" });
  }

  close(): void {
    this.#process?.tell({ type: "close" });
  }

  async #runTogether(requests: readonly RunRequest[]): Promise<RunOutcome[]> {
    const reply = await this.#attempt(requests);
    if (reply?.status === "finished") return reply.outcomes;

    // The process died or a run was stopped. The remaining requests are run one at a time, to find
    // the one that caused it.
    const outcomes: RunOutcome[] = [...(reply?.outcomes ?? [])];
    for (const request of requests.slice(outcomes.length)) {
      outcomes.push(await this.#runAlone(request, reply?.at === outcomes.length ? [reply] : []));
      if (this.#hasHitBackstop) break;
    }
    return outcomes;
  }

  /**
   * Runs one request. `stops` lists the backstops that have already stopped it. One stop for CPU
   * time is final. A stop for memory must happen twice, because the first time, earlier runs may
   * have used up the memory.
   */
  async #runAlone(request: RunRequest, stops: Backstop[]): Promise<RunOutcome> {
    const final = stops.find(({ cause }) => cause === "cpu-limit") ?? stops[1];
    if (final) {
      this.#hasHitBackstop = true;
      return stoppedRun(final, request, this.#opening);
    }
    const reply = await this.#attempt([request]);
    if (reply === null) return this.#runAlone(request, stops);
    return reply.status === "stopped"
      ? this.#runAlone(request, [...stops, reply])
      : (reply.outcomes[0] ?? { status: "skipped" });
  }

  /**
   * Sends the requests to the process once. Returns null if the process died and no single run can
   * be blamed.
   */
  async #attempt(requests: readonly RunRequest[]): Promise<Answered<RunReply> | null> {
    if (this.#process === null) await this.open();
    const process = this.#process;
    try {
      const answer = await process?.ask({ type: "run", requests }, this.#onSearchProgress);
      const reply = replyOrThrow((await import("./replies.ts")).runReply.safeParse(answer));
      if (reply.status === "finished") {
        if (reply.outcomes.length === requests.length) return reply;
        throw new SandboxError(MALFORMED);
      }
      if (reply.at >= requests.length || reply.at < reply.outcomes.length)
        throw new SandboxError(MALFORMED);
      if (reply.isStuck) void process?.end();
      this.#process = null;
      return reply;
    } catch (error) {
      this.#process = null;
      // The process is ended, because its guest may still be running.
      void process?.end();
      if (error instanceof ProcessDied && error.ranOutOfMemory) {
        return requests.length === 1 ? DIED_OF_MEMORY : null;
      }
      this.#countDeath(error);
      return null;
    }
  }

  #countDeath(error: unknown): void {
    if (!(error instanceof ProcessDied) || ++this.#deaths >= MOST_DEATHS) throw error;
  }
}

const MALFORMED = "A sandbox process gave a malformed answer.";

const DIED_OF_MEMORY: Backstop = {
  status: "stopped",
  outcomes: [],
  at: 0,
  cause: "memory-limit",
  isStuck: false,
  side: null,
  position: null,
  output: "",
};

function replyOrThrow<Reply extends OpenReply | RunReply>(parsed: {
  data?: Reply;
  error?: Error;
}): Answered<Reply> {
  const { data, error } = parsed;
  if (data === undefined) throw new SandboxError(MALFORMED, { cause: error });
  if (data.status === "failed") throw new SandboxError(data.message);
  return data as Answered<Reply>;
}
