import { connect, Socket } from "node:net";

/**
 * Returns a socket that fails soon after its host has vanished. TCP's keep-alive works only while
 * all sent data is acknowledged. Otherwise Linux retransmits for a quarter of an hour. A slow query
 * is silent too, so after `silenceMs` we test whether the host accepts a new connection, and give
 * up only if it does not.
 */
export function watchedSocket(silenceMs: number): Socket {
  const socket = new Socket();
  return socket.setTimeout(silenceMs).on("timeout", () => {
    const { remoteAddress: host, remotePort: port, bytesRead } = socket;
    if (host === undefined || port === undefined) return;
    const probe = connect({ host, port, timeout: silenceMs }).unref();
    function giveUp(): void {
      probe.destroy();
      if (socket.bytesRead > bytesRead) return;
      const error = new Error(`The host ${host} no longer answers`);
      socket.destroy(Object.assign(error, { code: "ETIMEDOUT" }));
    }
    probe.on("connect", () => probe.destroy()).on("timeout", giveUp);
    probe.on("error", ({ code = "" }: NodeJS.ErrnoException) => {
      if (/UNREACH/.test(code)) giveUp();
    });
  });
}
