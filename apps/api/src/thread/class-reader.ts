/**
 * Answers the routes that read a whole class, in a thread with its own connections and caches. Their
 * work grows with the class, and on the event loop it would hold up the stamping of turn-ins.
 */
import { installedPath } from "#installation";
import type { RouteName } from "#protocol";
import { Worker } from "node:worker_threads";
import { Refusal } from "../refusal.ts";

/** Their handlers may use only `db`, `params`, `query` and `now`. */
export const CLASS_READS: ReadonlySet<RouteName> = new Set([
  "getOverview",
  "listStudents",
  "exportGrades",
  "getGradeBook",
  "exportGradeBook",
  "previewPublication",
  "previewRegrade",
  "getPush",
] as const);

export interface ClassRead {
  name: RouteName;
  params: unknown;
  query: unknown;
  now: Date;
}

export interface Question {
  id: number;
  read: ClassRead | "preload";
}

export type Outcome =
  | { json: Uint8Array<ArrayBuffer> }
  | { refusal: Pick<Refusal, "code" | "message" | "details">; cause: Error };

export class ClassReader {
  readonly #databaseUrl: string;
  readonly #pending = new Map<
    number,
    { resolve(outcome: Outcome): void; reject(error: Error): void }
  >();
  #thread: Worker | null = null;
  #lastId = 0;

  /** The thread starts when it is first needed. */
  constructor(databaseUrl: string) {
    this.#databaseUrl = databaseUrl;
  }

  /** Returns the body of the answer, which is JSON. */
  answer(read: ClassRead): Promise<Buffer> {
    return this.#ask(read);
  }

  /** Fills the thread's caches, so that the first page of grades is as quick as later ones. */
  async preload(): Promise<void> {
    await this.#ask("preload");
  }

  async close(): Promise<void> {
    await this.#thread?.terminate();
  }

  async #ask(read: Question["read"]): Promise<Buffer> {
    this.#thread ??= this.#start();
    const id = ++this.#lastId;
    this.#thread.postMessage({ id, read } satisfies Question);
    const outcome = await new Promise<Outcome>((resolve, reject) => {
      this.#pending.set(id, { resolve, reject });
    }).finally(() => this.#pending.delete(id));
    if ("json" in outcome) return Buffer.from(outcome.json.buffer);
    const { refusal, cause } = outcome;
    throw Object.assign(new Refusal(refusal.code, refusal.message, refusal), { cause });
  }

  /** If the thread dies, the reads under way fail, and the next one starts another. */
  #start(): Worker {
    const thread = new Worker(installedPath("dist/cli/class-reader.js"), {
      workerData: this.#databaseUrl,
      execArgv: [],
    });
    let death = new Error("The thread that reads the class has ended.");
    thread.on("message", ({ id, outcome }: { id: number; outcome: Outcome }) => {
      this.#pending.get(id)?.resolve(outcome);
    });
    thread.on("error", (error: Error) => (death = error));
    thread.on("exit", () => {
      this.#thread = null;
      for (const waiter of this.#pending.values()) waiter.reject(death);
    });
    return thread;
  }
}
