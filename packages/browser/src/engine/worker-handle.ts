import type { WorkerRequest } from "../messages.ts";

/**
 * The source text of the compiler worker, and of the guest worker, which runs the student's code.
 * The build embeds both in this script, so that starting a worker needs no network.
 */
declare const WORKER_SCRIPTS: Record<"compiler" | "guest", string>;

/**
 * A handle with which the engine, which is the main worker, uses another worker. The sandboxed
 * iframe (../frame.ts) starts and terminates that worker, but messages pass directly between the
 * two workers.
 */
export class WorkerHandle<Request, Reply> {
  readonly #messages = new MessageChannel();
  /**
   * The channel to the iframe. The iframe reports the worker's errors on it, and terminates the
   * worker when it receives any message.
   */
  readonly #control = new MessageChannel();

  constructor(name: keyof typeof WORKER_SCRIPTS) {
    const port = this.#messages.port2;
    const control = this.#control.port2;
    const request: WorkerRequest = { name, script: WORKER_SCRIPTS[name], port, control };
    postMessage(request, { transfer: [port, control] });
  }

  /** Sends a request. The two callbacks replace those of the previous request. */
  send(request: Request, onReply: (reply: Reply) => void, onError: (text: string) => void): void {
    this.#messages.port1.onmessage = ({ data }: MessageEvent<Reply>) => onReply(data);
    this.#control.port1.onmessage = ({ data }: MessageEvent<string>) => onError(data);
    this.#messages.port1.postMessage(request);
  }

  terminate(): void {
    this.#messages.port1.onmessage = null;
    this.#messages.port1.close();
    this.#control.port1.onmessage = null;
    this.#control.port1.postMessage(null);
  }
}
