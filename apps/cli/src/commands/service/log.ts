import { destination, type Logger, pino, stdSerializers, stdTimeFunctions } from "pino";
import type { Configuration } from "./configuration.ts";

/** Lines that a full disk will not take are kept up to this, and then dropped. */
const BACKLOG_BYTES = 1 << 20;

/** JSON lines on standard error. Someone watching a terminal sees only what is wrong. */
export function createLog(name: string, configuration: Configuration, quiet = false): Logger {
  const level = configuration.UMIX_LOG_LEVEL ?? (quiet || process.stderr.isTTY ? "warn" : "info");
  const stream = destination({ fd: 2, sync: true, maxLength: BACKLOG_BYTES });
  stream.on("error", () => undefined);
  return pino({ name, level, timestamp: stdTimeFunctions.isoTime, serializers: { err } }, stream);
}

/** pg and ioredis hang their client or command on an error, password and all. */
function err(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const { type, message, stack, code } = stdSerializers.err(error) as Record<string, unknown>;
  return { type, message, code, stack };
}
