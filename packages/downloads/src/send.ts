/** Turns in the files of a plan one by one, and keeps what the server answered to each. */
import { ApiError, type Client, type Effects, type GradeMove } from "#protocol";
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
  /** The grades that the file moves, and the server's reasons to ask first. */
  moves: GradeMove[];
  cautions: string[];
}

type ImportEffects = Pick<Effects, "moves" | "cautions">;

export interface Sending {
  client: Pick<Client, "turnInForStudent">;
  /** The time of each assignment's turn-ins, by its name. Undefined means now. */
  times: ReadonlyMap<string, string | undefined>;
  /** Returns the same key each time the import is run, so that nothing is added twice. */
  keyOf: (placement: Placement, bytes: Uint8Array) => string;
  /** Only asks the server what each file would do. A file that it would take stays "matched". */
  dryRun?: boolean;
  /** It is asked first if the files may lower a grade or move a published one, and throws to decline. */
  confirm?: (effects: ImportEffects) => Promise<void>;
  onProgress: (filesDone: number, isRehearsal: boolean) => void;
}

export interface ImportResult {
  /** One for each placement, in order. */
  outcomes: Outcome[];
  /** Every grade that the files move. */
  moves: GradeMove[];
  /** The error with which the import broke off, if it did. */
  failure: Error | null;
}

/** These concern one file. Any other error would meet every later file too. */
const REFUSALS_OF_A_FILE = ["invalid", "too-large", "conflict"];

export function plannedOutcome({ file, assignment, login, problem }: Placement): Outcome {
  const status = problem === null ? "matched" : "skipped";
  const unanswered = { submissionId: null, warnings: [], moves: [], cautions: [] };
  return { file: file.path, assignment, login, status, problem, ...unanswered };
}

async function send(
  placement: Placement & { problem: null },
  { client, times, keyOf, dryRun }: Sending,
): Promise<Partial<Outcome>> {
  const { assignment, login, file } = placement;
  const bytes = await file.read();
  try {
    const { id, repeat, warnings, effects } = await client.turnInForStudent({
      params: { assignment, login },
      // A person is asked once for the whole import, and not for each file.
      query: { receivedAt: times.get(assignment), dryRun, ask: false },
      file: { name: fileNameOf(file.path), bytes },
      idempotencyKey: keyOf(placement, bytes),
    });
    const told = { warnings, moves: effects.moves, cautions: effects.cautions };
    if (dryRun) return told;
    return { ...told, status: repeat ? "already-imported" : "imported", submissionId: id };
  } catch (error) {
    if (!(error instanceof ApiError) || !REFUSALS_OF_A_FILE.includes(error.code)) throw error;
    return { status: "refused", problem: error.message };
  }
}

export async function sendFiles(placements: Placement[], sending: Sending): Promise<ImportResult> {
  if (sending.confirm !== undefined && !sending.dryRun) {
    const rehearsal = await sendFiles(placements, { ...sending, dryRun: true });
    const forecast = effectsOf(rehearsal.outcomes);
    if (forecast.cautions.length > 0) await sending.confirm(forecast);
  }
  const outcomes: Outcome[] = [];
  let failure: Error | null = null;
  for (const placement of placements) {
    const planned = plannedOutcome(placement);
    if (placement.problem !== null) outcomes.push(planned);
    else if (failure !== null) outcomes.push({ ...planned, status: "not-sent" });
    else {
      sending.onProgress(outcomes.length, sending.dryRun === true);
      try {
        outcomes.push({ ...planned, ...(await send(placement, sending)) });
      } catch (error) {
        if (!(error instanceof Error) || sending.dryRun) throw error;
        failure = error;
        outcomes.push({ ...planned, status: "unconfirmed", problem: error.message });
      }
    }
  }
  return { outcomes, moves: effectsOf(outcomes).moves, failure };
}

/** Two files of one student, such as the parts of an assignment, can move the same grade. */
function combineMoves(first: GradeMove, later: GradeMove): GradeMove {
  const range = first.range &&
    later.range && {
      lowest: Math.min(first.range.lowest, later.range.lowest),
      highest: Math.max(first.range.highest, later.range.highest),
    };
  return { ...later, before: first.before, range: range ?? later.range };
}

/** What the files do to grades, taken together. */
function effectsOf(outcomes: readonly Outcome[]): ImportEffects {
  const byGrade = Map.groupBy(
    outcomes.flatMap(({ moves }) => moves),
    ({ login, assignment }) => `${login} ${assignment}`,
  );
  const moves = [...byGrade.values()].map((same) => same.reduce(combineMoves));
  const doubtful = outcomes.filter(({ cautions }) => cautions.length > 0).length;
  if (doubtful === 0) return { moves, cautions: [] };
  const caution = `${count(doubtful, "file")} may lower a grade, or move a published grade of another assignment.`;
  return { moves, cautions: [caution] };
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
