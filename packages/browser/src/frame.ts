/** The script of the sandboxed frame. It starts the engine's worker, which inherits the frame's limits. */
import type { ToFrame } from "./messages.ts";

function startEngine({ data, ports }: MessageEvent<ToFrame>): void {
  const script = new Blob([data.script], { type: "text/javascript" });
  new Worker(URL.createObjectURL(script)).postMessage(null, [...ports]);
}

// A static host sends no header that forbids framing, so any site could frame this without a sandbox.
if (self.origin === "null") addEventListener("message", startEngine, { once: true });
