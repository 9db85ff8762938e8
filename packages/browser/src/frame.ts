/**
 * The script of the sandboxed iframe. It starts every worker, and each inherits the iframe's
 * restrictions. The engine, which is the worker that handles the page's jobs, does not start the
 * other workers itself, because Firefox sometimes never returns from a worker's call of `new
 * Worker`. That has been seen while WebDriver controls the browser.
 */
import type { ToFrame, WorkerRequest } from "./messages.ts";

/** Maps a worker's name to the blob URL of its script. */
const scriptUrls = new Map<string, string>();

/** Starts a worker, and hands it the port on which it will get its messages. */
function startWorker(name: string, script: string, port: MessagePort): Worker {
  const scriptUrl =
    scriptUrls.get(name) ?? URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  scriptUrls.set(name, scriptUrl);
  const worker = new Worker(scriptUrl, { name });
  worker.postMessage(null, [port]);
  return worker;
}

function startRequestedWorker({ data }: MessageEvent<WorkerRequest>): void {
  const { name, script, port, control } = data;
  const worker = startWorker(name, script, port);
  // The control port reports the worker's errors to the engine. The engine sends any message on it
  // to have the worker terminated.
  worker.onerror = (event) => {
    event.preventDefault();
    control.postMessage(event.message);
  };
  control.onmessage = () => {
    worker.terminate();
    control.close();
  };
}

function startEngine({ data: { script, port } }: MessageEvent<ToFrame>): void {
  startWorker("engine", script, port).onmessage = startRequestedWorker;
}

// The script does nothing unless its frame is sandboxed, which makes the origin "null". A static
// host sends no header that forbids framing, so another site could embed this page in a frame that
// is not sandboxed.
if (self.origin === "null") addEventListener("message", startEngine, { once: true });
