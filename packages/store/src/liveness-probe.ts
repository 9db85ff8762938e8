import { connect, Socket } from "node:net";

/**
 * Returns a database socket that fails soon after the server becomes unreachable. TCP's keep-alive
 * is not enough: while sent data is unacknowledged, Linux retransmits for 15 minutes instead. A
 * plain idle timeout would end slow queries. So after `idleTimeoutMs` without traffic, a second
 * connection is tried, and the socket fails only if that times out or the host is unreachable.
 */
export function createSocketWithLivenessProbe(idleTimeoutMs: number): Socket {
  const socket = new Socket();
  return socket.setTimeout(idleTimeoutMs).on("timeout", () => {
    const { remoteAddress: host, remotePort: port, bytesRead } = socket;
    if (host === undefined || port === undefined) return;
    const probe = connect({ host, port, timeout: idleTimeoutMs }).unref();
    function giveUp(): void {
      probe.destroy();
      if (socket.bytesRead > bytesRead) return;
      const error = new Error(`The host ${host} no longer responds`);
      socket.destroy(Object.assign(error, { code: "ETIMEDOUT" }));
    }
    probe.on("connect", () => probe.destroy()).on("timeout", giveUp);
    probe.on("error", ({ code = "" }: NodeJS.ErrnoException) => {
      if (/UNREACH/.test(code)) giveUp();
    });
  });
}
