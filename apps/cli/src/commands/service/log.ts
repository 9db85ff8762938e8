import { destination, type Logger, pino, stdSerializers, stdTimeFunctions } from "pino";
import type { Configuration } from "./configuration.ts";

/**
 * While the log cannot be written, as on a full disk, up to this many bytes are buffered. Further
 * lines are dropped.
 */
const BACKLOG_BYTES = 1 << 20;

/**
 * Creates a logger that writes JSON lines to standard error. On a terminal it shows only warnings
 * and errors by default.
 */
export function createLog(name: string, configuration: Configuration, quiet = false): Logger {
  const level = configuration.UMIX_LOG_LEVEL ?? (quiet || process.stderr.isTTY ? "warn" : "info");
  const stream = destination({ fd: 2, sync: true, maxLength: BACKLOG_BYTES });
  stream.on("error", () => undefined);
  return pino(
    { name, level, timestamp: stdTimeFunctions.isoTime, serializers: { err: serializeError } },
    stream,
  );
}

/**
 * Keeps only four fields of a logged error. pg and ioredis attach their client or command to
 * errors, and those contain the password.
 */
function serializeError(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const { type, message, stack, code } = stdSerializers.err(error) as Record<string, unknown>;
  return { type, message, code, stack };
}
