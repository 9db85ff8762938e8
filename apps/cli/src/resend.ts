/**
 * Sends a request that stores something, such as a turn-in or a message, and retries it a few times
 * if it fails.
 */
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { ApiError } from "#protocol";
import { asFailure, Failure, networkCause } from "./failure.ts";
import { escapeLine } from "./terminal/escape.ts";
import { printToStderr } from "./terminal/print.ts";

const ATTEMPT_TIMEOUT_MILLISECONDS = 15_000;
const RETRY_DELAYS_MILLISECONDS = [250, 750, 1500, 3000];

/** These errors occur before a connection exists, so the server cannot have received anything. */
const NEVER_CONNECTED =
  /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT|ERR_SSL_WRONG_VERSION_NUMBER)$|CERT|_SIGNATURE$/;

/**
 * This matches a sentence that is removed from the server's error message. The sentence is true
 * only of the latest attempt, and the server may have stored an earlier one.
 */
const NOT_RECEIVED_SENTENCE = /^The file was not received\. /;

/** The request was sent and no response came, so the server may have stored it. */
export class UnconfirmedRequestFailure extends Failure {}

/**
 * Calls `send`, and retries a few times after a network error, a time-out or a 5xx response. Every
 * attempt has the same idempotency key, so the server stores at most one of them.
 */
export async function sendWithRetries<Result>(
  send: (attempt: { idempotencyKey: string; signal: AbortSignal }) => Promise<Result>,
): Promise<Result> {
  const idempotencyKey = randomUUID();
  let mayHaveArrived = false;
  for (let tries = 0; ; tries++) {
    try {
      return await send({
        idempotencyKey,
        signal: AbortSignal.timeout(ATTEMPT_TIMEOUT_MILLISECONDS),
      });
    } catch (error) {
      mayHaveArrived ||= !provesNothingWasStored(error);
      const { message: originalMessage, hint } = asFailure(error);
      const message = originalMessage.replace(NOT_RECEIVED_SENTENCE, "");
      const wait = isTransient(error) ? RETRY_DELAYS_MILLISECONDS[tries] : undefined;
      if (wait === undefined)
        throw new (mayHaveArrived ? UnconfirmedRequestFailure : Failure)(message, hint);
      if (tries === 0) printToStderr(`${escapeLine(message)} Trying again…`);
      await sleep(wait);
    }
  }
}

/**
 * Sends a message or a comment. If sending fails but the text may have arrived, the user is told to
 * check before running the command again, which would store the text twice.
 */
export async function sendText<Result>(
  send: Parameters<typeof sendWithRetries<Result>>[0],
  commandThatShowsIt: string,
): Promise<Result> {
  try {
    return await sendWithRetries(send);
  } catch (error) {
    if (!(error instanceof UnconfirmedRequestFailure)) throw error;
    throw new Failure(
      `Your text may or may not have arrived. ${error.message}`,
      `Run ${commandThatShowsIt} to check whether it arrived, before you send it again.`,
    );
  }
}

/** Says whether the error proves that the server stored nothing. */
function provesNothingWasStored(error: unknown): boolean {
  if (!(error instanceof ApiError)) return false;
  if (error.code === "unreachable") {
    const { code = "", syscall, message } = networkCause(error);
    const isRefused = /^(bad port|Proxy response)/.test(message);
    return syscall === "connect" || isRefused || NEVER_CONNECTED.test(code);
  }
  return error.code === "unavailable" || (error.status >= 300 && error.status < 500);
}

function isTransient(error: unknown): boolean {
  return !(error instanceof ApiError) || error.code === "unreachable" || error.status >= 500;
}
