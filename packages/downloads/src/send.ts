/**
 * Turns in downloaded files one by one, and keeps the server's response to each. Each file comes as
 * a `FileMatch`, which names its student and assignment, or the reason to skip it.
 */
import { ApiError, type Client, type Effects, type ChangedGrade } from "#protocol";
import { pluralise } from "#umix";
import { fileNameOf } from "./files.ts";
import type { FileMatch } from "./plan-import.ts";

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
  moves: ChangedGrade[];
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
  receivedAtByAssignment: ReadonlyMap<string, string | undefined>;
  /**
   * Returns a file's idempotency key. It must be the same in every run of the import, so that
   * nothing is added twice.
   */
  keyOf: (match: FileMatch, bytes: Uint8Array) => string;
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
  moves: ChangedGrade[];
  /** This is the error that stopped the import midway, or null. */
  failure: Error | null;
}

/**
 * After one of these errors the import goes on, since they concern only one file. Any other error
 * would recur with every later file.
 */
const PER_FILE_ERROR_CODES = ["invalid", "too-large", "conflict"];

export function plannedOutcome({ file, assignment, login, problem }: FileMatch): ImportedFile {
  const status = problem === null ? "matched" : "skipped";
  const emptyResponseFields = { submissionId: null, warnings: [], moves: [], cautions: [] };
  return { file: file.path, assignment, login, status, problem, ...emptyResponseFields };
}

async function send(
  match: FileMatch & { problem: null },
  { client, receivedAtByAssignment, keyOf, dryRun }: ImportOptions,
): Promise<Partial<ImportedFile>> {
  const { assignment, login, file } = match;
  const bytes = await file.read();
  try {
    const { id, repeat, warnings, effects } = await client.turnInForStudent({
      params: { assignment, login },
      // The user confirms once for the whole import, so the server must not require confirmation
      // for each file.
      query: { receivedAt: receivedAtByAssignment.get(assignment), dryRun, ask: false },
      file: { name: fileNameOf(file.path), bytes },
      idempotencyKey: keyOf(match, bytes),
    });
    const responseFields = { warnings, moves: effects.moves, cautions: effects.cautions };
    if (dryRun) return responseFields;
    return {
      ...responseFields,
      status: repeat ? "already-imported" : "imported",
      submissionId: id,
    };
  } catch (error) {
    if (!(error instanceof ApiError) || !PER_FILE_ERROR_CODES.includes(error.code)) throw error;
    return { status: "refused", problem: error.message };
  }
}

export async function sendFiles(
  matches: FileMatch[],
  options: ImportOptions,
): Promise<ImportResult> {
  if (options.confirm !== undefined && !options.dryRun) {
    const preview = await sendFiles(matches, { ...options, dryRun: true });
    const forecast = effectsOf(preview.outcomes);
    if (forecast.cautions.length > 0) await options.confirm(forecast);
  }
  const outcomes: ImportedFile[] = [];
  let failure: Error | null = null;
  for (const match of matches) {
    const planned = plannedOutcome(match);
    if (match.problem !== null) outcomes.push(planned);
    else if (failure !== null) outcomes.push({ ...planned, status: "not-sent" });
    else {
      options.onProgress(outcomes.length, options.dryRun === true);
      try {
        outcomes.push({ ...planned, ...(await send(match, options)) });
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
function combineMoves(first: ChangedGrade, later: ChangedGrade): ChangedGrade {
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
  const caution = `${pluralise(filesWithCautions, "file")} may lower a grade, or change a published grade of another assignment.`;
  return { moves, cautions: [caution] };
}

const SENTENCES_BY_STATUS: [ImportedFile["status"], (amount: number) => string][] = [
  ["imported", (amount) => `${pluralise(amount, "file was", "files were")} imported.`],
  [
    "already-imported",
    (amount) => `${pluralise(amount, "file was", "files were")} already imported.`,
  ],
  ["skipped", (amount) => `${pluralise(amount, "file was", "files were")} skipped.`],
  ["refused", (amount) => `${pluralise(amount, "file was", "files were")} refused by the server.`],
  ["unconfirmed", (amount) => `${pluralise(amount, "file")} may or may not have arrived.`],
  [
    "not-sent",
    (amount) =>
      `${pluralise(amount, "file was", "files were")} not sent, because the import stopped.`,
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
