import { compileTimeLimitSeconds, compileTimeoutError } from "#sandbox/portable";
import type { Compiled, CompileOptions } from "#sandbox/portable";
import { languageOf, type FileRole, type SourceFile } from "#umix";
import type { FromCompiler, ToCompiler } from "../messages.ts";
import { WorkerHandle } from "./worker-handle.ts";

/**
 * The browser's time limit for compiling is the server's multiplied by this, because the browser
 * measures wall-clock time, and a tablet is slower than a server.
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
    const compilation = this.#queue.then(() => {
      signal.throwIfAborted();
      return this.#compileInWorker({ file, role, options, clang });
    });
    this.#queue = compilation.catch(() => undefined);
    return compilation;
  }

  #compileInWorker(request: ToCompiler): Promise<Compiled> {
    const seconds = TIME_FACTOR * compileTimeLimitSeconds(request.file);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#worker.terminate();
        this.#worker = new WorkerHandle("compiler");
        resolve(compileTimeoutError(seconds));
      }, seconds * 1000);
      const onResponse = (response: FromCompiler): void => {
        clearTimeout(timer);
        if ("compiled" in response) resolve(response.compiled);
        else reject(new Error(response.error));
      };
      this.#worker.send(request, onResponse, (error) => onResponse({ error }));
    });
  }
}
