import type { ChildProcess } from "node:child_process";
import type { Socket } from "node:net";
import { LARGE_BODY_NAME } from "#compiler/runtime";
import type { SessionOptions } from "#umix";
import { detectConfinement } from "./confinement.ts";
import { ProcessDied } from "./errors.ts";
import { parseHeartbeat } from "./heartbeat.ts";
import { launch } from "./launch.ts";
import type { SandboxRequest } from "./requests.ts";
import type { Peer } from "./session.ts";

/** Where students' code runs: in an isolated-vm isolate, or in a worker thread ("light"). */
export type RealmKind = "isolate" | "light";

/**
 * A process that sends no heartbeat for this long is taken to be frozen, and is killed. That leads
 * to a retry or an error, and never to a score.
 */
const HEARTBEAT_TIMEOUT_MILLISECONDS = 300_000;
/** At most this much of the child's stderr is kept, to explain why it died. */
const MAX_STDERR_CHARACTERS = 4000;

/**
 * In the light realm, which has no isolate, the student's code and the compiler share one heap
 * limit. This much is added to that limit for the compiler.
 */
const COMPILER_MIB = 64;

const ISOLATE_FLAGS = [
  // isolated-vm needs this flag.
  "--no-node-snapshot",
  // Compile every function up front, so that the code cache has them all. Most isolates live for
  // only milliseconds.
  "--no-lazy",
  // Garbage collection stays on the isolate's own thread. isolate-realm.ts decides where code is
  // optimised.
  "--single-threaded-gc",
  // Enlarge the young generation to 4 MiB. With isolated-vm's default of 0.25 MiB, most of a run's
  // objects would survive and be promoted.
  "--max-semi-space-size=4",
  // Turbofan starts late, because optimising does not pay off in a short-lived isolate.
  "--invocation-count-for-turbofan=100000",
  // Turbofan also starts late on a function that is in the middle of a long loop.
  "--invocation-count-for-osr=50000",
  // Maglev, V8's mid-tier compiler, inlines only short functions. In a short-lived isolate, inlining
  // longer ones costs more time than it saves.
  "--max-maglev-inlined-bytecode-size=120",
  "--max-maglev-inlined-bytecode-size-cumulative=300",
  // Very large functions are not optimised, because the memory and time of Maglev and Turbofan grow
  // much faster than a function's size.
  `--maglev-filter=-${LARGE_BODY_NAME}`,
  `--turbo-filter=-${LARGE_BODY_NAME}`,
  "--max-optimized-bytecode-size=5000",
  // WebAssembly is not optimised. Only a scheduler would gain, and optimising one very large C
  // function takes 90 MB, which would count against the run's memory limit.
  "--no-wasm-dynamic-tiering",
  "--no-wasm-tier-up",
  // Without this flag, every WebAssembly call collects feedback for the optimiser, which is turned
  // off.
  "--no-wasm-inlining",
  // V8 then validates a WebAssembly function just before it first compiles it. Most of clang's
  // functions are never called, and validating them all takes as long as grading a file.
  "--wasm-lazy-validation",
];

/** A request to which the child process has not replied yet. */
interface Pending extends Pick<SessionOptions, "onSearchProgress"> {
  resolve(reply: unknown): void;
  reject(error: Error): void;
}

/** One child process, which handles one request at a time. */
export class SandboxProcess implements Peer {
  readonly #child: ChildProcess;
  readonly #kill: () => void;
  readonly #closed: Promise<void>;
  /**
   * The memory limit with which a light realm's process was started. This is null for isolates,
   * which each have their own limit.
   */
  readonly #memoryMiB: number | null;
  #pending: Pending | null = null;
  #silenceTimer: NodeJS.Timeout | undefined;
  #death: ProcessDied | null = null;
  #errorOutput = "";

  constructor(realm: RealmKind, memoryMiB: number) {
    this.#memoryMiB = realm === "light" ? memoryMiB : null;
    const heapFlag = `--max-old-space-size=${memoryMiB + COMPILER_MIB}`;
    const script = `dist/${realm}-process.js`;
    ({ child: this.#child, kill: this.#kill } =
      realm === "light"
        ? launch(script, [heapFlag], null)
        : launch(script, ISOLATE_FLAGS, detectConfinement().command));
    this.#child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      this.#errorOutput = (this.#errorOutput + text).slice(0, MAX_STDERR_CHARACTERS);
    });
    this.#child.on("message", (message) => this.#receive(message));
    this.#closed = new Promise((resolve) => {
      this.#child.on("close", (status, signal) => {
        this.#noteDeath(signal ? `was ended by ${signal}` : `exited with status ${status}`);
        resolve();
      });
      this.#child.on("error", (error) => {
        this.#noteDeath(`failed: ${error.message}`);
        resolve();
      });
    });
    this.#keepParentAlive(false);
  }

  canServe(memoryMiB: number): boolean {
    return this.#death === null && (this.#memoryMiB ?? memoryMiB) === memoryMiB;
  }

  /** Rejects with ProcessDied if the process ends before it has replied. */
  async request(
    request: SandboxRequest,
    onSearchProgress?: Pending["onSearchProgress"],
  ): Promise<unknown> {
    if (this.#death) throw this.#death;
    this.#silenceTimer = setTimeout(
      () => void this.end("did not respond"),
      HEARTBEAT_TIMEOUT_MILLISECONDS,
    );
    this.#keepParentAlive(true);
    try {
      return await new Promise((resolve, reject) => {
        this.#pending = { resolve, reject, onSearchProgress };
        this.notify(request);
      });
    } finally {
      clearTimeout(this.#silenceTimer);
      this.#silenceTimer = undefined;
      this.#pending = null;
      if (this.#death === null) this.#keepParentAlive(false);
    }
  }

  notify(request: SandboxRequest): void {
    // A failed send means that the process is gone, which its "close" event reports.
    if (this.#child.connected) this.#child.send(request, () => undefined);
  }

  end(reason: string = "was ended"): Promise<void> {
    this.#noteDeath(reason);
    this.#keepParentAlive(true);
    this.#kill();
    return this.#closed;
  }

  #receive(message: unknown): void {
    const heartbeat = parseHeartbeat(message);
    if (heartbeat === null) return this.#pending?.resolve(message);
    this.#silenceTimer?.refresh();
    if (heartbeat.search !== null) this.#pending?.onSearchProgress?.(heartbeat.search);
  }

  #noteDeath(exitDescription: string): void {
    this.#death ??= new ProcessDied(exitDescription, this.#errorOutput);
    this.#pending?.reject(this.#death);
  }

  /**
   * Sets whether the child keeps the parent's event loop alive, which an idle child must not do.
   * The child ends itself when the parent exits.
   */
  #keepParentAlive(isNeeded: boolean): void {
    for (const handle of [this.#child, this.#child.channel, this.#child.stderr as Socket | null]) {
      if (isNeeded) handle?.ref();
      else handle?.unref();
    }
  }
}
