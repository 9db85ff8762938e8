/**
 * Turns in downloaded files one by one, and keeps the server's response to each. Each file comes as
 * a `FileMatch`, which names its student and assignment, or the reason to skip it.
 */
import { ApiError, type Client, type Effects, type GradeMove } from "#protocol";
import { count } from "#umix";
import { fileNameOf } from "./files.ts";
import type { Placement } from "./place-files.ts";

export interface ImportedFile {
  file: string;
  assignment: string;
  login: string | null;
  /**
   * A file is "matched" before the import starts. If the import fails midway, the file that was
   * being sent is "unconfirmed", and the files after it are "not-sent".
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
  /** These are the server's warnings, such as that the turn-in is after the closing time. */
  warnings: string[];
  /** The changes that this file makes to grades, each with the grade before and after. */
  moves: GradeMove[];
  /**
   * The server's reasons why the user must confirm this file's import. Unlike `warnings`, they hold
   * up the import.
   */
  cautions: string[];
}

type ImportEffects = Pick<Effects, "moves" | "cautions">;

/** The options of one import. */
export interface ImportOptions {
  client: Pick<Client, "turnInForStudent">;
  /**
   * Maps an assignment's name to the time of receipt to record for its turn-ins. Undefined means
   * now.
   */
  times: ReadonlyMap<string, string | undefined>;
  /**
   * Returns a file's idempotency key. It must be the same in every run of the import, so that
   * nothing is added twice.
   */
  keyOf: (placement: Placement, bytes: Uint8Array) => string;
  /**
   * In a dry run the server only says what each file would do. A file that it would accept stays
   * "matched".
   */
  dryRun?: boolean;
  /**
   * This is called before the import if the files may lower a grade or change a published one. It
   * throws to cancel the import.
   */
  confirm?: (effects: ImportEffects) => Promise<void>;
  onProgress: (filesDone: number, isDryRun: boolean) => void;
}

export interface ImportResult {
  /** There is one result for each file, in the same order. */
  outcomes: ImportedFile[];
  /** These are all the grades that the files change. */
  moves: GradeMove[];
  /** This is the error that stopped the import midway, or null. */
  failure: Error | null;
}

/**
 * After one of these errors the import goes on, since they concern only one file. Any other error
 * would recur with every later file.
 */
const REFUSALS_OF_A_FILE = ["invalid", "too-large", "conflict"];

export function plannedOutcome({ file, assignment, login, problem }: Placement): ImportedFile {
  const status = problem === null ? "matched" : "skipped";
  const unanswered = { submissionId: null, warnings: [], moves: [], cautions: [] };
  return { file: file.path, assignment, login, status, problem, ...unanswered };
}

async function send(
  placement: Placement & { problem: null },
  { client, times, keyOf, dryRun }: ImportOptions,
): Promise<Partial<ImportedFile>> {
  const { assignment, login, file } = placement;
  const bytes = await file.read();
  try {
    const { id, repeat, warnings, effects } = await client.turnInForStudent({
      params: { assignment, login },
      // The user confirms once for the whole import, so the server must not require confirmation
      // for each file.
      query: { receivedAt: times.get(assignment), dryRun, ask: false },
      file: { name: fileNameOf(file.path), bytes },
      idempotencyKey: keyOf(placement, bytes),
    });
    const answer = { warnings, moves: effects.moves, cautions: effects.cautions };
    if (dryRun) return answer;
    return { ...answer, status: repeat ? "already-imported" : "imported", submissionId: id };
  } catch (error) {
    if (!(error instanceof ApiError) || !REFUSALS_OF_A_FILE.includes(error.code)) throw error;
    return { status: "refused", problem: error.message };
  }
}

export async function sendFiles(
  placements: Placement[],
  options: ImportOptions,
): Promise<ImportResult> {
  if (options.confirm !== undefined && !options.dryRun) {
    const preview = await sendFiles(placements, { ...options, dryRun: true });
    const forecast = effectsOf(preview.outcomes);
    if (forecast.cautions.length > 0) await options.confirm(forecast);
  }
  const outcomes: ImportedFile[] = [];
  let failure: Error | null = null;
  for (const placement of placements) {
    const planned = plannedOutcome(placement);
    if (placement.problem !== null) outcomes.push(planned);
    else if (failure !== null) outcomes.push({ ...planned, status: "not-sent" });
    else {
      options.onProgress(outcomes.length, options.dryRun === true);
      try {
        outcomes.push({ ...planned, ...(await send(placement, options)) });
      } catch (error) {
        if (!(error instanceof Error) || options.dryRun) throw error;
        failure = error;
        outcomes.push({ ...planned, status: "unconfirmed", problem: error.message });
      }
    }
  }
  return { outcomes, moves: effectsOf(outcomes).moves, failure };
}

/**
 * Merges two changes to the same grade. Two files of one student, such as an assignment's two
 * parts, can both change it.
 */
function combineMoves(first: GradeMove, later: GradeMove): GradeMove {
  const range = first.range &&
    later.range && {
      lowest: Math.min(first.range.lowest, later.range.lowest),
      highest: Math.max(first.range.highest, later.range.highest),
    };
  return { ...later, before: first.before, range: range ?? later.range };
}

/** Returns the combined effect of all the files on grades. */
function effectsOf(outcomes: readonly ImportedFile[]): ImportEffects {
  const byGrade = Map.groupBy(
    outcomes.flatMap(({ moves }) => moves),
    ({ login, assignment }) => `${login} ${assignment}`,
  );
  const moves = [...byGrade.values()].map((same) => same.reduce(combineMoves));
  const filesWithCautions = outcomes.filter(({ cautions }) => cautions.length > 0).length;
  if (filesWithCautions === 0) return { moves, cautions: [] };
  const caution = `${count(filesWithCautions, "file")} may lower a grade, or change a published grade of another assignment.`;
  return { moves, cautions: [caution] };
}

const SENTENCES_BY_STATUS: [ImportedFile["status"], (amount: number) => string][] = [
  ["imported", (amount) => `${count(amount, "file was", "files were")} imported.`],
  ["already-imported", (amount) => `${count(amount, "file was", "files were")} already imported.`],
  ["skipped", (amount) => `${count(amount, "file was", "files were")} skipped.`],
  ["refused", (amount) => `${count(amount, "file was", "files were")} refused by the server.`],
  ["unconfirmed", (amount) => `${count(amount, "file")} may or may not have arrived.`],
  [
    "not-sent",
    (amount) => `${count(amount, "file was", "files were")} not sent, because the import stopped.`,
  ],
];

/** Returns a sentence for each status that occurs, with the number of its files. */
export function summarizeImport(outcomes: readonly ImportedFile[]): string {
  const byStatus = Map.groupBy(outcomes, ({ status }) => status);
  const sentences = SENTENCES_BY_STATUS.flatMap(([status, describe]) => {
    const amount = byStatus.get(status)?.length;
    return amount === undefined ? [] : describe(amount);
  });
  return sentences.join(" ");
}
