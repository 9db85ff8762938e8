/** The script of the sandboxed frame. It starts the engine's worker, which inherits the frame's limits. */
import type { ToFrame } from "./messages.ts";

function startEngine({ data, ports }: MessageEvent<ToFrame>): void {
  const script = new Blob([data.script], { type: "text/javascript" });
  new Worker(URL.createObjectURL(script)).postMessage(null, [...ports]);
}

// The script runs only inside a sandbox. A static host sends no header that forbids framing, so
// another site could load this page without one.
if (self.origin === "null") addEventListener("message", startEngine, { once: true });
