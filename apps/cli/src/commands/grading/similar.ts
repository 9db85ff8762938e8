import { makeStudentKeyOf } from "#downloads";
import { bundledGraderFolder, readGraderFolder, starterCodeIn } from "#engine";
import { DEFAULT_KIND, kindOfFileName, guessKindFromSource } from "#kinds";
import type { Similarity } from "#protocol";
import { findSimilar, type NamedText } from "#similarity";
import { pluralise, type Kind } from "#umix";
import { asFailure, Failure, UsageFailure } from "../../failure.ts";
import { connect } from "../../login/connect.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { print, printJson, printToStderr } from "../../terminal/print.ts";
import { formatTable, type Column } from "../../terminal/table.ts";
import { findKernels } from "./find-kernels.ts";
import { readKernel } from "./read-kernel.ts";

export interface SimilarOptions {
  assignment?: string;
  against?: string[];
  /** Whether to compare each student's previous turn-ins too. */
  includeEarlier?: boolean;
  json?: boolean;
}

/**
 * A pair of similar files. If it came from the server, it also says which of each student's
 * turn-ins was compared, by its number.
 */
type Pair = Similarity["pairs"][number] & { aTurnIn?: number; bTurnIn?: number };
/** `scope` has sentences that tell the user which files were compared. */
type Result = Omit<Similarity, "pairs"> & { pairs: Pair[]; scope: string[] };

const MAX_RANGES_LISTED = 4;
const MAX_NAMES_LISTED = 20;

async function readSolutions(paths: readonly string[]): Promise<(NamedText & { kind: Kind })[]> {
  const solutions = [];
  for (const file of await findKernels(paths)) {
    const { source, fileName } = await readKernel(file).catch((error: unknown) => {
      if (paths.includes(file.path)) throw error;
      return { fileName: "", source: { ok: false, error: asFailure(error) } as const };
    });
    if (source.ok)
      solutions.push({
        name: file.path,
        text: source.file.text,
        kind: guessKindFromSource(source.file) ?? kindOfFileName(fileName) ?? DEFAULT_KIND,
      });
    else printToStderr(escapeLine(`Skipped ${file.path}: ${source.error.message}`));
  }
  return solutions;
}

/**
 * Compares files only with other files for the same assignment, and returns a result for each
 * assignment.
 */
async function compareFiles(paths: string[], against: string[]): Promise<Result[]> {
  const found = await readSolutions(paths);
  if (found.length === 0) {
    throw new Failure(
      "No solution was found.",
      "Folders and zip archives are searched for .ts and .c files.",
    );
  }
  const names = new Set(found.map(({ name }) => name));
  const others = (await readSolutions(against)).filter(({ name }) => !names.has(name));
  const ownerOf = makeStudentKeyOf([...found, ...others].map(({ name }) => name));
  const withOwner = (file: NamedText): NamedText => ({ ...file, owner: ownerOf(file.name) });

  const results: Result[] = [];
  for (const [kind, ofKind] of Map.groupBy(found, (file) => file.kind)) {
    const skeletons = starterCodeIn(await readGraderFolder(bundledGraderFolder(kind.grader)), kind);
    const files = ofKind.map(withOwner);
    const pastTermFiles = others.filter((file) => file.kind === kind).map(withOwner);
    const result = findSimilar({ kind: kind.name, files, pastTermFiles, skeletons });
    const scope = describeScope(kind, result, [...files, ...pastTermFiles], pastTermFiles.length);
    results.push({ ...result, scope, note: result.note && `${kind.grader}: ${result.note}` });
  }
  return results;
}

function describeScope(
  { grader }: Kind,
  { compared }: Similarity,
  all: NamedText[],
  pastTermFileCount: number,
): string[] {
  const files = `${pluralise(compared.files, "file")} of ${pluralise(compared.students, "student")}`;
  const fileListsOfOneStudent = [...Map.groupBy(all, ({ owner }) => owner).values()]
    .filter(({ length }) => length > 1)
    .map((own) => own.map(({ name }) => name).join(", "));
  return [
    pastTermFileCount === 0
      ? `${grader}: The comparison covered ${files}.`
      : `${grader}: The comparison covered ${files}, and ${pluralise(pastTermFileCount, "file")} of earlier terms.`,
    ...fileListsOfOneStudent.map(
      (names) =>
        `These files are from one student, so they are not compared with each other: ${names}.`,
    ),
  ];
}

/** Lists only the longest ranges of lines, in the order of the file. */
function formatLines(ranges: [number, number][]): string {
  const longest = ranges.toSorted(([a, b], [c, d]) => d - c - (b - a)).slice(0, MAX_RANGES_LISTED);
  return ranges
    .filter((range) => longest.includes(range))
    .map((range) => range.join("-"))
    .join(", ");
}

const PAIR_COLUMNS: Column<Pair>[] = [
  {
    heading: "Similarity",
    cell: ({ similarity }) => `${Math.round(similarity * 100)}%`,
    align: "right",
  },
  { heading: "File A", cell: ({ a, aTurnIn }) => (aTurnIn ? `${a} #${aTurnIn}` : a) },
  { heading: "Matching lines in A", cell: ({ aLines }) => formatLines(aLines) },
  { heading: "File B", cell: ({ b, bTurnIn }) => (bTurnIn ? `${b} #${bTurnIn}` : b) },
  { heading: "Matching lines in B", cell: ({ bLines }) => formatLines(bLines) },
];

function printScope({ scope, leftOut, note }: Result): void {
  for (const sentence of scope) printToStderr(escapeLine(sentence));
  for (const { reason, names } of leftOut) {
    const more = names.length - MAX_NAMES_LISTED;
    const listed =
      names.slice(0, MAX_NAMES_LISTED).join(", ") + (more > 0 ? ` and ${more} more` : "");
    printToStderr(escapeLine(`Left out. ${reason}: ${listed}.`));
  }
  if (note !== null) printToStderr(note);
}

function checkUsage(paths: string[], options: SimilarOptions): void {
  const { assignment, against = [], includeEarlier } = options;
  if ((assignment === undefined) === (paths.length === 0)) {
    throw new UsageFailure("Name files or folders, or give --assignment.");
  }
  if (assignment !== undefined && against.length > 0) {
    throw new UsageFailure(
      "--against cannot be used with --assignment.",
      `Download the turn-ins with umix submissions download ${assignment}, or store the earlier files on the server with umix known-solutions set.`,
    );
  }
  if (assignment === undefined && includeEarlier) {
    throw new UsageFailure(
      "--include-earlier can only be used with --assignment.",
      "Every file that you name is compared.",
    );
  }
}

async function compareTurnIns(assignment: string, includeEarlier: boolean): Promise<Result> {
  const client = await connect();
  const found = await client.findSimilar({ params: { assignment }, query: { includeEarlier } });
  const known = found.knownPairs.map(({ a, aTurnIn, aLines, b, bLines, similarity }) => ({
    a,
    aTurnIn,
    aLines,
    b,
    bLines,
    similarity,
  }));
  return { ...found, pairs: [...found.pairs, ...known] };
}

export async function similar(paths: string[], options: SimilarOptions): Promise<void> {
  checkUsage(paths, options);
  const { assignment, against = [], includeEarlier = false, json } = options;
  const results =
    assignment === undefined
      ? await compareFiles(paths, against)
      : [await compareTurnIns(assignment, includeEarlier)];
  const pairs = results
    .flatMap((result) => result.pairs)
    .sort((one, other) => other.similarity - one.similarity);
  results.forEach(printScope);
  if (json) return pairs.forEach(printJson);
  if (pairs.length === 0) return;
  print(formatTable(pairs, PAIR_COLUMNS));
  printToStderr("\nSimilar files do not prove copying. Read each pair before you decide.");
}
