/** How every connection to PostgreSQL is made, the queue's included. */
import type { PoolConfig } from "pg";
import { watchedSocket } from "./watched-socket.ts";

/** Node then probes a silent host once a second, and gives up after ten. */
const KEEP_ALIVE_MS = 10_000;
const SILENCE_MS = 20_000;

/** `options` are settings of the session, such as `-c jit=off`. The URL's own apply too. */
export function connectionTo(url: string, options = ""): Omit<PoolConfig, "password"> {
  const [, address = "", query = ""] = /^([^?]*)(?:\?(.*))?$/s.exec(url) ?? [];
  const given = new URLSearchParams(query);
  // pg lets the URL's options replace all others, so they are taken out of it.
  const others = query.split("&").filter((pair) => pair !== "" && !pair.startsWith("options="));
  return {
    connectionString: `${address}?${[...others, ...tlsAsInPsql(given)].join("&")}`,
    options: `${given.get("options") ?? process.env.PGOPTIONS ?? ""} ${options}`.trim(),
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
    stream: () => watchedSocket(SILENCE_MS),
  };
}

/** Unless told otherwise, pg checks the certificate and the host's name under every `sslmode`. */
function tlsAsInPsql(given: URLSearchParams): string[] {
  const mode = given.get("sslmode") ?? (given.has("ssl") ? undefined : process.env.PGSSLMODE);
  const checksLess =
    mode === "prefer" || mode === "require" || (mode === "verify-ca" && given.has("sslrootcert"));
  return checksLess ? [`sslmode=${mode}`, "uselibpqcompat=true"] : [];
}

/** By what the error says. The first match decides. */
const REMEDIES: [RegExp, string][] = [
  [
    /does not support SSL/,
    "That server has no TLS, and there is no falling back. Put sslmode=disable in DATABASE_URL.",
  ],
  [
    /no encryption|SSL off|SSL.* required/,
    "That server needs TLS. Add sslmode=require to DATABASE_URL.",
  ],
  [
    /open 'system'/,
    "In DATABASE_URL, put sslmode=verify-full in place of sslrootcert=system, and set NODE_USE_SYSTEM_CA=1.",
  ],
  [
    /certificate|altnames/,
    "In DATABASE_URL, name the server's authority with sslrootcert=FILE and use the host name in its certificate. With sslmode=require and no sslrootcert, nothing is checked.",
  ],
];

/** What to change when a first connection has failed with this message. */
export function remedyForConnection(message: string): string {
  const remedy = REMEDIES.find(([pattern]) => pattern.test(message))?.[1];
  return remedy ?? "Check DATABASE_URL, and that PostgreSQL is running.";
}
