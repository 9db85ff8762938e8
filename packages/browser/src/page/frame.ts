import { ENGINE_FILES } from "#protocol";
import { EngineError } from "../engine-error.ts";
import type { ToFrame } from "../messages.ts";

export interface EngineFrame {
  /** The page's end of the channel to the engine's worker. */
  port: MessagePort;
  /** Ends the frame and every worker in it. */
  close(): void;
}

async function fetchScript(base: URL): Promise<string> {
  try {
    const response = await fetch(new URL(ENGINE_FILES.script, base));
    if (!response.ok) throw new Error(`The server answered ${response.status}`);
    return await response.text();
  } catch {
    throw new EngineError(
      "The part of this page that runs your code could not be downloaded.",
      "Check your connection, and try again.",
    );
  }
}

/**
 * Opens the sandboxed iframe, and starts the engine in it. The iframe may not use the network, so
 * the page fetches the engine's script for it.
 */
export async function openFrame(base: URL): Promise<EngineFrame> {
  const frame = document.createElement("iframe");
  // Without allow-same-origin, its origin is opaque: it has no cookies and no storage.
  frame.setAttribute("sandbox", "allow-scripts");
  frame.hidden = true;
  frame.title = "Umix";
  frame.src = new URL(ENGINE_FILES.frame, base).href;
  const loaded = new Promise((resolve) => frame.addEventListener("load", resolve));
  document.body.append(frame);
  try {
    const [script] = await Promise.all([fetchScript(base), loaded]);
    const { port1, port2 } = new MessageChannel();
    // The target origin must be "*", because an opaque origin cannot be named.
    frame.contentWindow?.postMessage({ script, port: port2 } satisfies ToFrame, "*", [port2]);
    return { port: port1, close: () => frame.remove() };
  } catch (error) {
    frame.remove();
    throw error;
  }
}
