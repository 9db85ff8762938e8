import { kindNamed } from "#kinds";
import type { Similarity } from "#protocol";
import { readDocuments, type ComparisonRequest, type Document } from "./documents.ts";
import { closestPairs, commonPassages, identicalPairs, MAX_PAIRS, type Pair } from "./pairs.ts";

const ALL_ALIKE_NOTE =
  "Correct solutions to this assignment are all alike, so similarity is not evidence of copying. Only files with identical text are listed.";
const NONE_ALIKE_NOTE =
  "No two files have much in common, apart from the starter code and code that appears in most of the class's files.";
const CUT_OFF_NOTE = `Besides identical files, only the ${MAX_PAIRS} most alike pairs are listed.`;

/**
 * A file counts as nearly the same as most of the class's files if at least this fraction of its
 * passages (short runs of tokens) is common to most files.
 */
const MIN_COMMON_FRACTION_FOR_NEAR_COPY = 0.9;

/**
 * Returns the ranges of lines that the passages (short runs of tokens) with these ids cover, in
 * order.
 */
function linesOf({ passages }: Document, ids: ReadonlySet<number>): [number, number][] {
  const marked = passages.filter(({ id }) => ids.has(id));
  const ranges: [number, number][] = [];
  for (const { firstLine, lastLine } of marked.sort((a, b) => a.firstLine - b.firstLine)) {
    const last = ranges.at(-1);
    if (last && firstLine <= last[1] + 1) last[1] = Math.max(last[1], lastLine);
    else ranges.push([firstLine, lastLine]);
  }
  return ranges;
}

function describePair(pair: Pair, common: ReadonlySet<number>): Similarity["pairs"][number] {
  const { one, other, similarity } = pair;
  const isIdentical = one.fingerprint === other.fingerprint;
  const isShared = (id: number): boolean =>
    other.passageIds.has(id) && (isIdentical || !common.has(id));
  const shared = new Set([...one.passageIds].filter(isShared));
  return {
    a: one.name,
    b: other.name,
    similarity: Math.round(similarity * 1000) / 1000,
    aLines: linesOf(one, shared),
    bLines: linesOf(other, shared),
  };
}

/**
 * Returns a note that names the files which consist almost wholly of passages that most of the
 * class has. Common passages are ignored when files are paired, so without this note mass copying
 * would go unseen.
 */
function noteOfNearCopies(
  currentTermFiles: readonly Document[],
  common: ReadonlySet<number>,
): string | null {
  const copies = currentTermFiles.filter(
    ({ passageIds }) =>
      [...passageIds].filter((id) => common.has(id)).length >=
      MIN_COMMON_FRACTION_FOR_NEAR_COPY * passageIds.size,
  );
  if (copies.length < 2) return null;
  const names = copies.map(({ name }) => name).join(", ");
  return `These files consist almost entirely of code that most of the class also has, which can mean widespread copying. Review them as a group: ${names}.`;
}

function combinedNote(
  nearCopiesNote: string | null,
  identical: readonly Pair[],
  close: readonly Pair[],
): string | null {
  if (close.length === MAX_PAIRS) {
    return nearCopiesNote === null ? CUT_OFF_NOTE : `${CUT_OFF_NOTE} ${nearCopiesNote}`;
  }
  if (nearCopiesNote !== null) return nearCopiesNote;
  return identical.length + close.length === 0 ? NONE_ALIKE_NOTE : null;
}

export function findSimilar(comparison: ComparisonRequest): Similarity {
  const { correctSolutionsAreSimilar = false } = kindNamed(comparison.kind);
  const { documents, unchangedSkeletons } = readDocuments(comparison);
  const common = commonPassages(documents);
  const identical = identicalPairs(documents);
  const close = correctSolutionsAreSimilar ? [] : closestPairs(documents, common, identical);
  const pairs = [...identical, ...close].map((pair) => describePair(pair, common));

  const currentTermFiles = documents.filter(({ isCurrentTerm }) => isCurrentTerm);
  const note = correctSolutionsAreSimilar
    ? ALL_ALIKE_NOTE
    : combinedNote(noteOfNearCopies(currentTermFiles, common), identical, close);
  const compared = {
    files: currentTermFiles.length,
    students: new Set(currentTermFiles.map((one) => one.owner)).size,
  };
  const leftOut = [{ reason: "These add nothing to the starter code", names: unchangedSkeletons }];
  return { pairs, note, compared, leftOut: leftOut.filter(({ names }) => names.length > 0) };
}
