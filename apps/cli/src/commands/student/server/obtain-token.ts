/** A token for `umix login`: the first of one on standard input and one approved in a browser. */
import { hostname } from "node:os";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { ApiError, type Client, type DeviceCode } from "#protocol";
import { Failure } from "../../../failure.ts";
import { connect } from "../../../login/connect.ts";
import { escapeLine } from "../../../terminal/escape.ts";
import { printNote } from "../../../terminal/print.ts";
import { askSecret, canAsk } from "../../../terminal/prompt.ts";
import { errorStyle } from "../../../terminal/style.ts";
import { withTimeout } from "./timeout.ts";

export interface Obtained {
  token: string;
  /** It was made for this machine, so logging out should end it. */
  device?: true;
}

interface Asked extends DeviceCode {
  client: Client;
  page: string;
}

/** How long to wait for a piped token before showing a code. A token that comes later is still taken. */
const PIPE_TIMEOUT_MS = 1000;

/** A server may restart, or a network drop, so these end the wait only after many tries in a row. */
const PASSING: ApiError["code"][] = ["unreachable", "unavailable", "bad-response", "rate-limited"];
const MOST_FAILURES = 60;

export function isNoSuchRoute(error: ApiError): boolean {
  return ["not-found", "bad-response"].includes(error.code);
}

/** Null from a server that is too old to give codes. */
async function askForCode(address: string): Promise<Asked | null> {
  const body = { name: hostname().slice(0, 100) || "unnamed" };
  const refusals: ApiError[] = [];
  // An address copied from the browser is that of some page of the course's site.
  for (const url of new Set([address, new URL(address).origin])) {
    const client = await connect({ url });
    try {
      const given = await client.requestDeviceCode({ body, ...withTimeout() });
      return { ...given, client, page: given.url ?? `${url}/device` };
    } catch (error) {
      if (!(error instanceof ApiError && isNoSuchRoute(error))) throw error;
      refusals.push(error);
    }
  }
  const [first] = refusals;
  if (first && refusals.every(({ code }) => code === "bad-response")) throw first;
  return null;
}

async function awaitApproval(asked: Asked, signal: AbortSignal): Promise<Obtained> {
  const { client, secret, pollSeconds } = asked;
  for (let failures = 0; ;) {
    await sleep(pollSeconds * 1000, undefined, { signal });
    try {
      const { token } = await client.collectDeviceToken({ body: { secret }, ...withTimeout() });
      if (token !== null) return { token, device: true };
      failures = 0;
    } catch (error) {
      const code = error instanceof ApiError ? error.code : "unreachable";
      if (code === "not-found") {
        throw new Failure("The code was refused, or has expired.", "Run umix login again.");
      }
      if (!PASSING.includes(code) || ++failures === MOST_FAILURES) throw error;
    }
  }
}

export async function obtainToken(address: string): Promise<Obtained> {
  const piped = canAsk() ? undefined : text(process.stdin);
  const early = piped && (await Promise.race([piped, sleep(PIPE_TIMEOUT_MS, "", { ref: false })]));
  if (early) return { token: early };

  const asked = await askForCode(address).catch((error: unknown) => {
    if (piped) process.stdin.destroy();
    throw error;
  });
  if (asked === null) {
    printNote("This server gives no codes for logging in, so it needs your token.");
    return { token: await (piped ?? askSecret("Paste your token (it will not be shown): ")) };
  }

  printNote(`In a browser on any machine, open  ${errorStyle.bold(escapeLine(asked.page))}`);
  printNote(`and enter the code  ${errorStyle.bold(escapeLine(asked.code))}\n`);
  if (piped) printNote("Waiting for your approval.");
  const done = new AbortController();
  const approved = awaitApproval(asked, done.signal);
  const question =
    "Waiting. If you have a token, you may paste it instead (it will not be shown): ";
  const given = (piped ?? askSecret(question, done.signal)).then((token) => {
    if (token !== "") return { token };
    if (piped) return approved;
    throw new Failure("The login was cancelled.");
  });
  try {
    return await Promise.race([approved, given]);
  } finally {
    done.abort();
    if (piped) process.stdin.destroy();
  }
}
