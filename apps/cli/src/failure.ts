import { getSystemErrorMap } from "node:util";
import type { ApiError } from "#protocol";

/**
 * Every command fails by throwing this. `message` says what happened, and `hint` what to do next.
 */
export class Failure extends Error {
  readonly exitStatus: number = 1;
  readonly hint: string | null;

  constructor(message: string, hint: string | null = null) {
    super(message);
    this.hint = hint;
  }
}

/**
 * A mistake in the command line that the parser cannot detect, such as an option that needs
 * another.
 */
export class UsageFailure extends Failure {
  override readonly exitStatus: number = 2;
}

/**
 * Converts anything that was thrown into a `Failure` with a plain message. Under UMIX_DEBUG=1, any
 * other `Error` gets its stack trace as the message.
 */
export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (!(error instanceof Error)) return new Failure(String(error));
  if (process.env.UMIX_DEBUG) return new Failure(error.stack ?? error.message);
  if (error.name === "TimeoutError") return new Failure("The server did not answer in time.");
  // The error is recognised by its name, because importing its class would slow the commands that
  // need no server.
  if (error.name === "ApiError") return failureFromApiError(error as ApiError);
  const { errno, path } = error as NodeJS.ErrnoException;
  const reason = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  if (reason !== undefined && path !== undefined) return new Failure(`${path}: ${reason}.`);
  const isBug = error instanceof TypeError || error instanceof ReferenceError;
  const hint = "This is a fault in Umix. Set UMIX_DEBUG=1 to see where it happened.";
  return new Failure(error.message || error.name, isBug ? hint : null);
}

function failureFromApiError(error: ApiError): Failure {
  const hints = [...error.details];
  if (error.code === "unauthenticated") {
    const fromEnvironment = Boolean(process.env.UMIX_TOKEN);
    hints.push(fromEnvironment ? "Check UMIX_TOKEN." : "Check your token, and run umix login.");
  } else if (error.code === "needs-force") {
    hints.push("Add --force to do it anyway.");
  } else if (error.code === "unreachable") {
    hints.push(`${networkCause(error).message}. Check the address and your connection or VPN.`);
    const proxy = Object.keys(process.env).find((name) => /^https?_proxy$/i.test(name));
    if (proxy) hints.push(`Check your proxy too: ${proxy} is set, and NO_PROXY lists exceptions.`);
  } else if (error.code === "internal" && error.requestId !== null) {
    hints.push(
      `If you report this error, include the request id ${error.requestId}, which identifies it in the server's log.`,
    );
  }
  return new Failure(error.message, hints.join("\n") || null);
}

/**
 * Returns the system's error behind a failed request. `fetch` wraps it in "fetch failed", and in an
 * AggregateError if it tried several addresses.
 */
export function networkCause(error: Error): NodeJS.ErrnoException {
  const inner: unknown = error instanceof AggregateError ? error.errors[0] : error.cause;
  return inner instanceof Error ? networkCause(inner) : error;
}
