import { secondsToCompile, compileTimeoutError } from "#sandbox/portable";
import type { Compiled, CompileOptions } from "#sandbox/portable";
import { languageOf, type FileRole, type SourceFile } from "#umix";
import type { FromCompiler, ToCompiler } from "../messages.ts";
import { WorkerHandle } from "./worker-handle.ts";

/**
 * Compiling gets this many times the server's limit, because it is timed by the wall clock, and a
 * tablet is slower than a server.
 */
const TIME_FACTOR = 3;

/** Compiles files in a worker, one at a time, and replaces a worker that takes too long. */
export class Compiler {
  readonly #loadClang: () => Promise<Blob>;
  #worker = new WorkerHandle<ToCompiler, FromCompiler>("compiler");
  #queue: Promise<unknown> = Promise.resolve();

  constructor(loadClang: () => Promise<Blob>) {
    this.#loadClang = loadClang;
  }

  /**
   * Compiles a file once the earlier requests are done. It rejects without compiling if `signal` is
   * aborted by then.
   */
  async compile(
    file: SourceFile,
    { kind, isSolution, isRecorded }: FileRole,
    options: CompileOptions,
    signal: AbortSignal,
  ): Promise<Compiled> {
    const clang = languageOf(file.name) === "c" ? await this.#loadClang() : null;
    const role = { kind: kind.name, isSolution, isRecorded };
    const turn = this.#queue.then(() => {
      signal.throwIfAborted();
      return this.#compileInWorker({ file, role, options, clang });
    });
    this.#queue = turn.catch(() => undefined);
    return turn;
  }

  #compileInWorker(request: ToCompiler): Promise<Compiled> {
    const seconds = TIME_FACTOR * secondsToCompile(request.file);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#worker.terminate();
        this.#worker = new WorkerHandle("compiler");
        resolve(compileTimeoutError(seconds));
      }, seconds * 1000);
      const onAnswer = (answer: FromCompiler): void => {
        clearTimeout(timer);
        if ("compiled" in answer) resolve(answer.compiled);
        else reject(new Error(answer.error));
      };
      this.#worker.ask(request, onAnswer, (error) => onAnswer({ error }));
    });
  }
}
