/**
 * Gets a token for `umix login`. It waits both for a token on standard input and for an approval in
 * a browser, and uses whichever comes first.
 */
import { hostname } from "node:os";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { ApiError, type Client, type DeviceCode } from "#protocol";
import { Failure } from "../../../failure.ts";
import { connect } from "../../../login/connect.ts";
import { escapeLine } from "../../../terminal/escape.ts";
import { printToStderr } from "../../../terminal/print.ts";
import { askSecret, canAsk } from "../../../terminal/prompt.ts";
import { errorStyle } from "../../../terminal/style.ts";
import { timeoutOption } from "./timeout.ts";

export interface ObtainedToken {
  token: string;
  /** This is set if the token was made for this machine alone. Logging out then revokes it. */
  device?: true;
}

interface PendingApproval extends DeviceCode {
  client: Client;
  approvalUrl: string;
}

/**
 * This is how long to wait for a piped token before showing the code that the user enters in a
 * browser. A token that arrives later is still accepted.
 */
const PIPE_TIMEOUT_MS = 1000;

/**
 * A server restart or a network failure can cause these errors, so polling for approval stops only
 * after many of them in a row.
 */
const TRANSIENT_ERRORS: ApiError["code"][] = [
  "unreachable",
  "unavailable",
  "bad-response",
  "rate-limited",
];
const MAX_CONSECUTIVE_POLL_FAILURES = 60;

export function isNoSuchRoute(error: ApiError): boolean {
  return ["not-found", "bad-response"].includes(error.code);
}

/**
 * Asks the server for a code to approve in a browser. It returns null if the server is too old to
 * give codes.
 */
async function requestApprovalCode(address: string): Promise<PendingApproval | null> {
  const body = { name: hostname().slice(0, 100) || "unnamed" };
  const refusals: ApiError[] = [];
  // A URL that was copied from the browser may include a page's path, so the URL's origin is tried
  // too.
  for (const url of new Set([address, new URL(address).origin])) {
    const client = await connect({ url });
    try {
      const deviceCode = await client.requestDeviceCode({ body, ...timeoutOption() });
      return { ...deviceCode, client, approvalUrl: deviceCode.url ?? `${url}/device` };
    } catch (error) {
      if (!(error instanceof ApiError && isNoSuchRoute(error))) throw error;
      refusals.push(error);
    }
  }
  const [first] = refusals;
  if (first && refusals.every(({ code }) => code === "bad-response")) throw first;
  return null;
}

async function awaitApproval(
  pending: PendingApproval,
  signal: AbortSignal,
): Promise<ObtainedToken> {
  const { client, secret, pollSeconds } = pending;
  for (let failures = 0; ;) {
    await sleep(pollSeconds * 1000, undefined, { signal });
    try {
      const { token } = await client.collectDeviceToken({ body: { secret }, ...timeoutOption() });
      if (token !== null) return { token, device: true };
      failures = 0;
    } catch (error) {
      const code = error instanceof ApiError ? error.code : "unreachable";
      if (code === "not-found") {
        throw new Failure("The code was refused, or has expired.", "Run umix login again.");
      }
      if (!TRANSIENT_ERRORS.includes(code) || ++failures === MAX_CONSECUTIVE_POLL_FAILURES)
        throw error;
    }
  }
}

export async function obtainToken(address: string): Promise<ObtainedToken> {
  const piped = canAsk() ? undefined : text(process.stdin);
  const early = piped && (await Promise.race([piped, sleep(PIPE_TIMEOUT_MS, "", { ref: false })]));
  if (early) return { token: early };

  const pending = await requestApprovalCode(address).catch((error: unknown) => {
    if (piped) process.stdin.destroy();
    throw error;
  });
  if (pending === null) {
    printToStderr("This server cannot log you in through a browser, so it needs your token.");
    return { token: await (piped ?? askSecret("Paste your token (it will not be shown): ")) };
  }

  printToStderr(
    `In a browser on any machine, open  ${errorStyle.bold(escapeLine(pending.approvalUrl))}`,
  );
  printToStderr(`and enter the code  ${errorStyle.bold(escapeLine(pending.code))}\n`);
  if (piped) printToStderr("Waiting for your approval.");
  const done = new AbortController();
  const approved = awaitApproval(pending, done.signal);
  const question =
    "Waiting. If you have a token, you may paste it instead (it will not be shown): ";
  const enteredToken = (piped ?? askSecret(question, done.signal)).then((token) => {
    if (token !== "") return { token };
    if (piped) return approved;
    throw new Failure("The login was cancelled.");
  });
  try {
    return await Promise.race([approved, enteredToken]);
  } finally {
    done.abort();
    if (piped) process.stdin.destroy();
  }
}
