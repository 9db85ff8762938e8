/** Turns in the files of a plan one by one, and keeps what the server answered to each. */
import { ApiError, type Client } from "#protocol";
import { count } from "#umix";
import { fileNameOf } from "./files.ts";
import type { Placement } from "./place-files.ts";

export interface Outcome {
  file: string;
  assignment: string;
  login: string | null;
  /**
   * A file is "matched" before the import starts. If the import breaks off, the file that was on
   * its way is "unconfirmed", and those after it are "not-sent".
   */
  status:
    | "matched"
    | "imported"
    | "already-imported"
    | "skipped"
    | "refused"
    | "unconfirmed"
    | "not-sent";
  submissionId: string | null;
  problem: string | null;
  /** The server's, such as that the turn-in is after the closing time, or stays withdrawn. */
  warnings: string[];
}

export interface Sending {
  client: Pick<Client, "turnInForStudent">;
  /** The time of each assignment's turn-ins, by its name. Undefined means now. */
  times: ReadonlyMap<string, string | undefined>;
  /** Returns the same key each time the import is run, so that nothing is added twice. */
  keyOf: (placement: Placement, bytes: Uint8Array) => string;
  onProgress: (filesDone: number) => void;
}

export interface ImportResult {
  /** One for each placement, in order. */
  outcomes: Outcome[];
  /** The error with which the import broke off, if it did. */
  failure: Error | null;
}

/** These concern one file. Any other error would meet every later file too. */
const REFUSALS_OF_A_FILE = ["invalid", "too-large", "conflict"];

export function plannedOutcome({ file, assignment, login, problem }: Placement): Outcome {
  const status = problem === null ? "matched" : "skipped";
  return { file: file.path, assignment, login, status, submissionId: null, problem, warnings: [] };
}

async function send(
  placement: Placement & { problem: null },
  { client, times, keyOf }: Sending,
): Promise<Partial<Outcome>> {
  const { assignment, login, file } = placement;
  const bytes = await file.read();
  try {
    const { id, repeat, warnings } = await client.turnInForStudent({
      params: { assignment, login },
      query: { receivedAt: times.get(assignment) },
      file: { name: fileNameOf(file.path), bytes },
      idempotencyKey: keyOf(placement, bytes),
    });
    return { status: repeat ? "already-imported" : "imported", submissionId: id, warnings };
  } catch (error) {
    if (!(error instanceof ApiError) || !REFUSALS_OF_A_FILE.includes(error.code)) throw error;
    return { status: "refused", problem: error.message };
  }
}

export async function sendFiles(placements: Placement[], sending: Sending): Promise<ImportResult> {
  const outcomes: Outcome[] = [];
  let failure: Error | null = null;
  for (const placement of placements) {
    const planned = plannedOutcome(placement);
    if (placement.problem !== null) outcomes.push(planned);
    else if (failure !== null) outcomes.push({ ...planned, status: "not-sent" });
    else {
      sending.onProgress(outcomes.length);
      try {
        outcomes.push({ ...planned, ...(await send(placement, sending)) });
      } catch (error) {
        if (!(error instanceof Error)) throw error;
        failure = error;
        outcomes.push({ ...planned, status: "unconfirmed", problem: error.message });
      }
    }
  }
  return { outcomes, failure };
}

const TALLIES: [Outcome["status"], (amount: number) => string][] = [
  ["imported", (amount) => `${count(amount, "file was", "files were")} imported.`],
  ["already-imported", (amount) => `${count(amount, "file was", "files were")} imported before.`],
  ["skipped", (amount) => `${count(amount, "file was", "files were")} left out.`],
  ["refused", (amount) => `${count(amount, "file was", "files were")} refused.`],
  ["unconfirmed", (amount) => `${count(amount, "file")} may or may not have arrived.`],
  ["not-sent", (amount) => `${count(amount, "file was", "files were")} not sent.`],
];

/** Returns a sentence for each status that occurs, with the number of its files. */
export function summarizeImport(outcomes: readonly Outcome[]): string {
  const byStatus = Map.groupBy(outcomes, ({ status }) => status);
  const sentences = TALLIES.flatMap(([status, describe]) => {
    const amount = byStatus.get(status)?.length;
    return amount === undefined ? [] : describe(amount);
  });
  return sentences.join(" ");
}
