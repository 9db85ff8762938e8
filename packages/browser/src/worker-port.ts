/**
 * Calls `serve` with the port that the sandboxed iframe (frame.ts) sends to this worker in its
 * first message.
 */
export function onPort(serve: (port: MessagePort) => void): void {
  addEventListener("message", ({ ports }) => ports.forEach(serve), { once: true });
}
