/** Sends a file or a message again while no answer comes. */
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { ApiError } from "#protocol";
import { asFailure, Failure, networkCause } from "./failure.ts";
import { escapeLine } from "./terminal/escape.ts";
import { printNote } from "./terminal/print.ts";

const TRY_MILLISECONDS = 15_000;
const RETRY_MILLISECONDS = [250, 750, 1500, 3000];

/** Failures to connect, after which not a byte can have been sent. */
const NEVER_CONNECTED =
  /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT|ERR_SSL_WRONG_VERSION_NUMBER)$|CERT|_SIGNATURE$/;

/** Removed from the server's message: it is true of one try, but an earlier try may have arrived. */
const VERDICT_OF_ONE_TRY = /^The file was not received\. /;

/** The request was sent and no answer came, so the server may have stored it. */
export class UncertainSend extends Failure {}

/** Every try has the same key, so the server stores one thing however many get through. */
export async function sendUntilAnswered<Answer>(
  send: (attempt: { idempotencyKey: string; signal: AbortSignal }) => Promise<Answer>,
): Promise<Answer> {
  const idempotencyKey = randomUUID();
  let mayHaveArrived = false;
  for (let tries = 0; ; tries++) {
    try {
      return await send({ idempotencyKey, signal: AbortSignal.timeout(TRY_MILLISECONDS) });
    } catch (error) {
      mayHaveArrived ||= !isCertain(error);
      const { message: said, hint } = asFailure(error);
      const message = said.replace(VERDICT_OF_ONE_TRY, "");
      const wait = isPassing(error) ? RETRY_MILLISECONDS[tries] : undefined;
      if (wait === undefined) throw new (mayHaveArrived ? UncertainSend : Failure)(message, hint);
      if (tries === 0) printNote(`${escapeLine(message)} Trying again…`);
      await sleep(wait);
    }
  }
}

/** For a message or a comment, which would be there twice if the command were simply run again. */
export async function sendText<Answer>(
  send: Parameters<typeof sendUntilAnswered<Answer>>[0],
  commandThatShowsIt: string,
): Promise<Answer> {
  try {
    return await sendUntilAnswered(send);
  } catch (error) {
    if (!(error instanceof UncertainSend)) throw error;
    throw new Failure(
      `Your text may or may not have arrived. ${error.message}`,
      `Look with ${commandThatShowsIt} before you send it again.`,
    );
  }
}

/** Whether the server is known to have stored nothing. */
function isCertain(error: unknown): boolean {
  if (!(error instanceof ApiError)) return false;
  if (error.code === "unreachable") {
    const { code = "", syscall, message } = networkCause(error);
    const isRefused = /^(bad port|Proxy response)/.test(message);
    return syscall === "connect" || isRefused || NEVER_CONNECTED.test(code);
  }
  return error.code === "unavailable" || (error.status >= 300 && error.status < 500);
}

function isPassing(error: unknown): boolean {
  return !(error instanceof ApiError) || error.code === "unreachable" || error.status >= 500;
}
