import type { WorkerRequest } from "../messages.ts";

/**
 * The source text of the two workers. The build embeds it in the engine's script, so that starting
 * a worker needs no network.
 */
declare const WORKER_SCRIPTS: Record<"compiler" | "guest", string>;

/**
 * The engine's handle on another worker. The sandboxed iframe (../frame.ts) starts and ends that
 * worker, but messages go directly to and from it.
 */
export class WorkerHandle<Request, Answer> {
  readonly #messages = new MessageChannel();
  readonly #control = new MessageChannel();

  constructor(name: keyof typeof WORKER_SCRIPTS) {
    const port = this.#messages.port2;
    const control = this.#control.port2;
    const request: WorkerRequest = { name, script: WORKER_SCRIPTS[name], port, control };
    postMessage(request, { transfer: [port, control] });
  }

  /** Sends a request. The two callbacks replace those of the previous request. */
  ask(request: Request, onAnswer: (answer: Answer) => void, onError: (text: string) => void): void {
    this.#messages.port1.onmessage = ({ data }: MessageEvent<Answer>) => onAnswer(data);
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
