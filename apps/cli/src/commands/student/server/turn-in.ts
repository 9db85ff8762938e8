import { createHash } from "node:crypto";
import { basename, dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readSource } from "#compiler/source";
import { kindOfFileName, guessKindFromSource, siblingPartName } from "#kinds";
import type { Client, Submission } from "#protocol";
import type { Kind } from "#umix";
import { asFailure, Failure } from "../../../failure.ts";
import { waitForCauseOfFailure } from "../../../report/await-cause.ts";
import { sendWithRetries, UnconfirmedRequestFailure } from "../../../resend.ts";
import { escapeLine } from "../../../terminal/escape.ts";
import { print, printFailure, printJson, printToStderr } from "../../../terminal/print.ts";
import { canAsk, confirm } from "../../../terminal/prompt.ts";
import { errorStyle, style } from "../../../terminal/style.ts";
import { assignmentOf } from "../folder/kit.ts";
import { readBytes } from "../folder/load-source.ts";
import type { RealmType } from "../local/runner.ts";
import { connectToCourseServer } from "./folder-server.ts";
import { wouldScoreZero } from "./check-before-turn-in.ts";
import { chooseKernel } from "./choose-kernel.ts";
import { warnIfKitIsOld } from "./out-of-date.ts";
import { timeoutOption } from "./timeout.ts";
import { formatReceipt, saveReceipt } from "./receipt.ts";
import { formatResults, isWaiting } from "./results.ts";

export interface TurnInOptions {
  assignment?: string;
  yes?: boolean;
  check: boolean;
  wait: boolean;
  json?: boolean;
  verbose?: boolean;
}

interface SentFile {
  client: Client;
  path: string;
  bytes: Buffer;
  submission: Submission;
}

/**
 * This limit only prevents reading a huge file into memory. The course's own limit is much lower,
 * and the server enforces it.
 */
const MAX_UPLOAD_MIB = 16;
const RESULTS_TIMEOUT_MS = 30_000;

/**
 * Turns in the assignment's files. The exit status is 0 if the server has stored every file, even
 * if the tests then fail.
 */
export async function turnIn(
  realm: RealmType,
  kinds: [Kind, ...Kind[]],
  path: string | undefined,
  options: TurnInOptions,
): Promise<void> {
  const parts = path === undefined ? kinds : [await kindOfNamedFile(kinds, path)];
  const received: SentFile[] = [];
  const failures: Failure[] = [];
  // All files are sent before any result is awaited, since the deadline may be near.
  for (const kind of parts) {
    try {
      received.push(await send(realm, kind, path, options));
    } catch (error) {
      failures.push(failureOfTurnIn(error, kind, parts.length > 1 ? kind.noun : "file"));
    }
  }
  for (const sent of received) {
    if (sent !== received[0] && !options.json) print();
    await showReceiptAndResults(sent, options);
  }
  failures.forEach(printFailure);
  if (failures.length > 0) process.exitCode = 1;
}

/**
 * Decides which part of the assignment a named file is for, by its entry points or else by its
 * name.
 */
async function kindOfNamedFile(kinds: [Kind, ...Kind[]], path: string): Promise<Kind> {
  if (kinds.length === 1) return kinds[0];
  const source = readSource(
    path,
    await readBytes(path, MAX_UPLOAD_MIB * 2 ** 20).catch(() => Buffer.of()),
  );
  const guesses = [source.ok && guessKindFromSource(source.file), kindOfFileName(basename(path))];
  return guesses.flatMap((guess) => kinds.filter((kind) => kind === guess))[0] ?? kinds[0];
}

function failureOfTurnIn(error: unknown, { number }: Kind, noun: string): Failure {
  const { message, hint } = asFailure(error);
  if (!(error instanceof UnconfirmedRequestFailure))
    return new Failure(`Your ${noun} was NOT received. ${message}`, hint);
  return new Failure(
    `Your ${noun} may or may not have been received. ${message}`,
    `Run umix status to see whether it arrived, or run turninprogram${number} again. Sending the same file twice is safe.`,
  );
}

async function send(
  realm: RealmType,
  kind: Kind,
  givenPath: string | undefined,
  options: TurnInOptions,
): Promise<SentFile> {
  const assignment = await assignmentOf(
    siblingPartName(options.assignment, kind),
    kind,
    dirname(givenPath ?? "."),
  );
  const path = givenPath ?? (await chooseKernel(kind, assignment));
  const bytes = await readBytes(path, MAX_UPLOAD_MIB * 2 ** 20);
  if (bytes.length > MAX_UPLOAD_MIB * 2 ** 20) {
    throw new Failure(
      `${path} is over ${MAX_UPLOAD_MIB} MiB, and a kernel's limit is usually 256 KiB.`,
      "Check that this is the right file.",
    );
  }
  if (bytes.toString("latin1").trim() === "" && !options.yes) {
    throw new Failure(
      `${path} is empty.`,
      "Save it in your editor. To send it as it is, add --yes.",
    );
  }
  const client = await connectToCourseServer(dirname(path));
  if (options.check && (await wouldScoreZero(realm, kind, path, bytes))) {
    printToStderr(errorStyle.yellow(`\nAs it stands, ${escapeLine(path)} would score zero.`));
    if (canAsk() && !options.yes && !(await confirm("Turn it in anyway?"))) {
      throw new Failure("You chose not to send it.");
    }
    printToStderr("Turning it in anyway.\n");
  }

  // The cost of lateness is fetched last, because another late day could begin while the file is
  // being checked on this machine.
  await confirmLateCost(await fetchLateCost(client, assignment), options);
  const request = { params: { assignment }, file: { name: basename(path), bytes } };
  const submission = await sendWithRetries((attempt) => client.turnIn({ ...request, ...attempt }));
  if (submission.sha256 !== createHash("sha256").update(bytes).digest("hex")) {
    throw new Failure(
      `It was damaged on the way. The server stored the damaged copy as turn-in ${submission.number}.`,
      `Run turninprogram${kind.number} again.`,
    );
  }
  return { client, path, bytes, submission };
}

/**
 * Fetches the sentence that says what turning in late would cost. It gives up with null after two
 * seconds, because the deadline may be that close.
 */
function fetchLateCost(client: Client, assignment: string): Promise<string | null> {
  const timeout = timeoutOption(2);
  return client
    .getMe(timeout)
    .then(({ person: { login } }) =>
      client.getStanding({ params: { assignment, login }, ...timeout }),
    )
    .then(
      ({ lateCost }) => lateCost,
      () => null,
    );
}

async function confirmLateCost(cost: string | null, { yes }: TurnInOptions): Promise<void> {
  if (cost === null) return;
  printToStderr(errorStyle.yellow(escapeLine(cost)));
  if (canAsk() && !yes && !(await confirm("Turn it in?")))
    throw new Failure("You chose not to send it.");
}

/**
 * Prints the receipt and the results. The file is already stored, so no later failure may suggest
 * that it was not received.
 */
async function showReceiptAndResults(
  sent: SentFile,
  { json, wait, verbose }: TurnInOptions,
): Promise<void> {
  const { client, path, bytes, submission } = sent;
  const { number, login, assignment: name } = submission;
  const say = json ? printToStderr : print;
  const paint = json ? errorStyle : style;
  say(
    paint.green(escapeLine(`Received: ${path} is turn-in ${number} for ${name} (login ${login}).`)),
  );
  const savedAs = await saveReceipt(submission);
  const assignment = await client
    .getAssignment({ params: { assignment: name }, ...timeoutOption(5) })
    .catch(() => null);
  if (!json) print(formatReceipt(submission, assignment?.timezone ?? "UTC", savedAs));

  const tested = wait ? await awaitResults(client, submission) : submission;
  if (json) printJson(tested);
  else {
    const source = readSource(path, bytes);
    const file = source.ok ? source.file : { name: path };
    print(`\n${formatResults(await waitForCauseOfFailure(client, tested), file, verbose)}`);
  }
  if (assignment) await warnIfKitIsOld(client, assignment, dirname(path));
}

async function awaitResults(client: Client, submission: Submission): Promise<Submission> {
  const giveUpAt = Date.now() + RESULTS_TIMEOUT_MS;
  let latest = submission;
  // The server is polled at least once. An identical file that is sent again already has results,
  // but the server starts searching for the line that causes a failure only when the submission is
  // fetched.
  for (let polls = 0; (polls === 0 || isWaiting(latest)) && Date.now() < giveUpAt; polls++) {
    if (polls === 5) printToStderr("Waiting for the public tests. Ctrl-C is safe now.");
    await sleep(Math.min(100 * 1.5 ** polls, 2000));
    try {
      latest = await client.getSubmission({ params: { id: submission.id }, ...timeoutOption(5) });
    } catch {
      break;
    }
  }
  return latest;
}
