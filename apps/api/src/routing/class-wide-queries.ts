/**
 * Serves the routes that read the data of all the course's students, in a worker thread with its
 * own database connections and caches. Their work grows with the number of students, and on the
 * main event loop it would delay the time stamps of turn-ins.
 */
import { installedPath } from "#installation";
import type { RouteName } from "#protocol";
import { Worker } from "node:worker_threads";
import { Refusal } from "../refusal.ts";

/**
 * The routes that the thread serves. Their handlers may use only `db`, `params`, `query` and `now`.
 */
export const CLASS_WIDE_ROUTES: ReadonlySet<RouteName> = new Set([
  "getOverview",
  "listStudents",
  "exportGrades",
  "getGradeBook",
  "exportGradeBook",
  "previewPublication",
  "previewRegrade",
  "getPush",
] as const);

/** A request to one of the CLASS_WIDE_ROUTES. */
export interface ClassWideQuery {
  name: RouteName;
  params: unknown;
  query: unknown;
  now: Date;
}

export interface ThreadRequest {
  id: number;
  task: ClassWideQuery | "preload";
}

export type ThreadReply =
  | { json: Uint8Array<ArrayBuffer> }
  | { refusal: Pick<Refusal, "code" | "message" | "details">; cause: Error };

export class ClassWideQueryThread {
  readonly #databaseUrl: string;
  readonly #pending = new Map<
    number,
    { resolve(reply: ThreadReply): void; reject(error: Error): void }
  >();
  #thread: Worker | null = null;
  #lastId = 0;

  /** The thread starts when it is first needed. */
  constructor(databaseUrl: string) {
    this.#databaseUrl = databaseUrl;
  }

  /** Returns the body of the HTTP response, which is JSON. */
  handle(task: ClassWideQuery): Promise<Buffer> {
    return this.#sendRequest(task);
  }

  /** Fills the thread's caches, so that the first page of grades is as quick as later ones. */
  async preload(): Promise<void> {
    await this.#sendRequest("preload");
  }

  async close(): Promise<void> {
    await this.#thread?.terminate();
  }

  async #sendRequest(task: ThreadRequest["task"]): Promise<Buffer> {
    this.#thread ??= this.#start();
    const id = ++this.#lastId;
    this.#thread.postMessage({ id, task } satisfies ThreadRequest);
    const reply = await new Promise<ThreadReply>((resolve, reject) => {
      this.#pending.set(id, { resolve, reject });
    }).finally(() => this.#pending.delete(id));
    if ("json" in reply) return Buffer.from(reply.json.buffer);
    const { refusal, cause } = reply;
    throw Object.assign(new Refusal(refusal.code, refusal.message, refusal), { cause });
  }

  /**
   * If the thread dies, the requests in progress fail, and the next request starts a new thread.
   */
  #start(): Worker {
    const thread = new Worker(installedPath("dist/cli/class-wide-queries.js"), {
      workerData: this.#databaseUrl,
      execArgv: [],
    });
    let exitError = new Error(
      "The worker thread that serves class-wide pages (overview, grade book, exports) exited. The next request restarts it.",
    );
    thread.on("message", ({ id, reply }: { id: number; reply: ThreadReply }) => {
      this.#pending.get(id)?.resolve(reply);
    });
    thread.on("error", (error: Error) => {
      exitError = error;
    });
    thread.on("exit", () => {
      this.#thread = null;
      for (const waiter of this.#pending.values()) waiter.reject(exitError);
    });
    return thread;
  }
}
