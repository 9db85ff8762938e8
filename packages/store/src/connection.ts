/** Configures every connection to PostgreSQL, including those of the job queue. */
import type { PoolConfig } from "pg";
import { createSocketWithLivenessProbe } from "./liveness-probe.ts";

/**
 * TCP's keep-alive begins after this much silence. Node then sends a probe every second, and gives
 * up after ten probes.
 */
const KEEP_ALIVE_MS = 10_000;
/**
 * After a connection has been silent this long, `createSocketWithLivenessProbe` checks that its
 * host still responds.
 */
const IDLE_TIMEOUT_MS = 20_000;

/**
 * Returns pg's configuration for the URL. `options` are settings of the session, such as `-c
 * jit=off`. They are added to any options in the URL.
 */
export function connectionConfigFor(url: string, options = ""): Omit<PoolConfig, "password"> {
  const [, address = "", query = ""] = /^([^?]*)(?:\?(.*))?$/s.exec(url) ?? [];
  const given = new URLSearchParams(query);
  // The URL's `options` parameter is removed and merged with the `options` argument below, because
  // pg would otherwise use the URL's value and ignore the argument.
  const others = query.split("&").filter((pair) => pair !== "" && !pair.startsWith("options="));
  return {
    connectionString: `${address}?${[...others, ...tlsAsInPsql(given)].join("&")}`,
    options: `${given.get("options") ?? process.env.PGOPTIONS ?? ""} ${options}`.trim(),
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
    stream: () => createSocketWithLivenessProbe(IDLE_TIMEOUT_MS),
  };
}

/**
 * Returns the parameters that make `sslmode` mean what it does in psql. By default, pg checks the
 * certificate and the host's name in every mode.
 */
function tlsAsInPsql(given: URLSearchParams): string[] {
  const mode = given.get("sslmode") ?? (given.has("ssl") ? undefined : process.env.PGSSLMODE);
  const skipsHostNameCheck =
    mode === "prefer" || mode === "require" || (mode === "verify-ca" && given.has("sslrootcert"));
  return skipsHostNameCheck ? [`sslmode=${mode}`, "uselibpqcompat=true"] : [];
}

/** The advice for each pattern in an error's message. The first match is used. */
const REMEDIES: [RegExp, string][] = [
  [
    /does not support SSL/,
    "That server has no TLS, and Umix does not fall back on a plain connection. Put sslmode=disable in DATABASE_URL.",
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
    "In DATABASE_URL, set sslrootcert=FILE to the CA certificate that signed the server's certificate, and use the host name that is in the server's certificate. To encrypt without verifying the server, use sslmode=require and no sslrootcert.",
  ],
];

/** Returns advice for the operator, given the message with which a first connection failed. */
export function remedyForConnection(message: string): string {
  const remedy = REMEDIES.find(([pattern]) => pattern.test(message))?.[1];
  return remedy ?? "Check DATABASE_URL, and that PostgreSQL is running.";
}
