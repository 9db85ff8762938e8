/** Calls `serve` with the port that the frame hands to this worker in its first message. */
export function onPort(serve: (port: MessagePort) => void): void {
  addEventListener("message", ({ ports }) => ports.forEach(serve), { once: true });
}
