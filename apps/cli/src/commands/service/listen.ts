import { once } from "node:events";
import { createServer } from "node:net";
import { Failure } from "../../failure.ts";

export interface Address {
  host: string;
  port: number;
}

/** `setting` is how the user chooses another port. */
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
        "0.0.0.0 means all of them.",
      );
    default:
      return error;
  }
}

/** Fails now, before a course is created, if listening would fail. */
export async function checkAddress(address: Address): Promise<void> {
  const probe = createServer((socket) => socket.destroy()).listen(address.port, address.host);
  await once(probe, "listening").catch((error: unknown) => {
    throw explainListenError(error, address, "--port");
  });
  await once(probe.close(), "close");
}

/** An address at which this machine reaches the listener. */
export function localUrl({ host, port }: Address): string {
  if (host === "0.0.0.0" || host === "::") return `http://127.0.0.1:${port}`;
  return `http://${host.includes(":") ? `[${host}]` : host}:${port}`;
}
