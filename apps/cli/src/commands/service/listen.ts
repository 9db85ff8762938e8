import { once } from "node:events";
import { createServer } from "node:net";
import { Failure } from "../../failure.ts";

export interface Address {
  host: string;
  port: number;
}

/**
 * Turns an error of `listen` into a plain message. `setting` is the flag or variable with which the
 * user can choose another port.
 */
export function explainListenError(
  error: unknown,
  { host, port }: Address,
  setting: string,
): unknown {
  const hint = `Choose another port with ${setting}.`;
  switch ((error as NodeJS.ErrnoException).code) {
    case "EADDRINUSE":
      return new Failure(`Port ${port} on ${host} is already in use.`, hint);
    case "EACCES":
      return new Failure(`This user may not listen on port ${port}.`, hint);
    case "EADDRNOTAVAIL":
    case "ENOTFOUND":
    case "EAI_AGAIN":
      return new Failure(
        `${host} is not an address of this machine.`,
        "To listen on all of its addresses, use 0.0.0.0.",
      );
    default:
      return error;
  }
}

/**
 * Listens briefly on `address`, and throws if that fails. `umix serve` calls this before it sets up
 * a new course's tables, so that no course is created if the port is in use.
 */
export async function checkAddress(address: Address): Promise<void> {
  const probe = createServer((socket) => socket.destroy()).listen(address.port, address.host);
  await once(probe, "listening").catch((error: unknown) => {
    throw explainListenError(error, address, "--port");
  });
  await once(probe.close(), "close");
}

/** Returns a URL at which this machine can reach a server that listens on the given address. */
export function localUrl({ host, port }: Address): string {
  if (host === "0.0.0.0" || host === "::") return `http://127.0.0.1:${port}`;
  return `http://${host.includes(":") ? `[${host}]` : host}:${port}`;
}
