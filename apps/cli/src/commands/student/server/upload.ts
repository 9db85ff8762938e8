import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { ApiError, type Client, type NamedFile, type Submission } from "#protocol";
import { asFailure, Failure, networkCause } from "../../../failure.ts";
import { escapeLine } from "../../../terminal/escape.ts";
import { printNote } from "../../../terminal/print.ts";
import { withTimeout } from "./timeout.ts";

const RETRY_MILLISECONDS = [250, 750, 1500, 3000];

/** Failures to connect, after which not a byte can have been sent. */
const NEVER_CONNECTED =
  /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT|ERR_SSL_WRONG_VERSION_NUMBER)$|CERT|_SIGNATURE$/;

/** Removed from the server's message: it is true of one try, but an earlier try may have arrived. */
const VERDICT_OF_ONE_TRY = /^The file was not received\. /;

/** The file was sent and no answer came, so it may be stored. */
export class UncertainUpload extends Failure {}

/** Every try has the same key, so the server keeps one submission however many get through. */
export async function upload(
  client: Client,
  assignment: string,
  file: NamedFile,
): Promise<Submission> {
  const request = { params: { assignment }, file, idempotencyKey: randomUUID() };
  let mayHaveArrived = false;
  for (let tries = 0; ; tries++) {
    try {
      return await client.turnIn({ ...request, ...withTimeout(15) });
    } catch (error) {
      mayHaveArrived ||= !isCertain(error);
      const { message: said, hint } = asFailure(error);
      const message = said.replace(VERDICT_OF_ONE_TRY, "");
      const wait = isPassing(error) ? RETRY_MILLISECONDS[tries] : undefined;
      if (wait === undefined) throw new (mayHaveArrived ? UncertainUpload : Failure)(message, hint);
      if (tries === 0) printNote(`${escapeLine(message)} Trying again…`);
      await sleep(wait);
    }
  }
}

/** Whether the file is known not to have been stored. */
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
