/**
 * Finds the pairs of similar files to report. An owner is the student to whom a file belongs, and a
 * passage is a short run of tokens. Each pair of owners is reported once, with their two most
 * similar files.
 */
import { MIN_SHARED_PASSAGES, type Document } from "./documents.ts";

export interface Pair {
  one: Document;
  other: Document;
  similarity: number;
}

/** At most this many pairs are reported, not counting pairs of identical files. */
export const MAX_PAIRS = 200;

/**
 * Passages that most students have are called common, and are ignored. At least this many owners
 * must have a passage for it to be common. Otherwise, among a handful of files, code that two or
 * three students had copied would be ignored as common.
 */
const MIN_OWNERS_FOR_COMMON_PASSAGE = 4;

/**
 * In a group of identical files that is larger than this, each is paired only with the first, to
 * avoid a quadratic number of pairs.
 */
const MAX_FULLY_PAIRED_GROUP_SIZE = 20;

const ownerPairKey = ({ one, other }: Pair): string =>
  `${Math.min(one.owner, other.owner)} ${Math.max(one.owner, other.owner)}`;

function firstOfEach<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[] {
  return [...Map.groupBy(items, keyOf).values()].flatMap((group) => group.slice(0, 1));
}

/** Groups identical files, and keeps one file for each owner in a group. */
function identicalGroups(documents: readonly Document[]): Document[][] {
  const groups = Map.groupBy(documents, ({ fingerprint }) => fingerprint);
  return [...groups.values()].map((group) => firstOfEach(group, ({ owner }) => owner));
}

export function identicalPairs(documents: readonly Document[]): Pair[] {
  const pairs = identicalGroups(documents).flatMap((group) => {
    const leaders = group.length > MAX_FULLY_PAIRED_GROUP_SIZE ? group.slice(0, 1) : group;
    return leaders.flatMap((one, index) =>
      one.isCurrentTerm
        ? group.slice(index + 1).map((other) => ({ one, other, similarity: 1 }))
        : [],
    );
  });
  return firstOfEach(pairs, ownerPairKey);
}

/**
 * Returns the ids of the passages that occur in more than half of these files, and in at least
 * MIN_OWNERS_FOR_COMMON_PASSAGE of them.
 */
function majorityPassages(countedFiles: readonly Document[]): number[] {
  const fileCounts = new Map<number, number>();
  for (const { passageIds } of countedFiles)
    for (const id of passageIds) fileCounts.set(id, (fileCounts.get(id) ?? 0) + 1);
  const needed = Math.max(MIN_OWNERS_FOR_COMMON_PASSAGE, Math.floor(countedFiles.length / 2) + 1);
  return [...fileCounts].flatMap(([id, amount]) => (amount >= needed ? id : []));
}

/**
 * Returns the ids of the passages that more than half of the owners have, either in this term's
 * class or among all files. Each owner counts once, and a group of identical files counts once.
 */
export function commonPassages(documents: readonly Document[]): Set<number> {
  const ofEachOwner = firstOfEach(documents, ({ owner }) => owner);
  const countedFiles = firstOfEach(ofEachOwner, ({ fingerprint }) => fingerprint);
  const currentTermFiles = countedFiles.filter(({ isCurrentTerm }) => isCurrentTerm);
  return new Set([...majorityPassages(currentTermFiles), ...majorityPassages(countedFiles)]);
}

interface IndexedDocument {
  document: Document;
  /**
   * For each of the document's passages that is not common, this lists the indexes of all documents
   * that have it.
   */
  postingLists: number[][];
}

function buildInvertedIndex(
  documents: readonly Document[],
  common: ReadonlySet<number>,
): IndexedDocument[] {
  const postingListById = new Map<number, number[]>();
  return documents.map((document, position) => {
    const postingLists = [...document.passageIds]
      .filter((id) => !common.has(id))
      .map((id) => {
        const positions = postingListById.get(id) ?? [];
        postingListById.set(id, positions);
        positions.push(position);
        return positions;
      });
    return { document, postingLists };
  });
}

/**
 * Pairs a file with each file that shares enough passages with it and has a higher owner number.
 * Comparing the owner numbers ensures that each pair is found only once.
 */
function pairsWith(
  { document: one, postingLists }: IndexedDocument,
  entries: readonly IndexedDocument[],
): Pair[] {
  const shared = new Uint32Array(entries.length);
  for (const positions of postingLists)
    for (const at of positions) shared[at] = (shared[at] ?? 0) + 1;
  return entries.flatMap(({ document: other, postingLists: others }, position) => {
    const amount = shared[position] ?? 0;
    if (other.owner <= one.owner || amount < MIN_SHARED_PASSAGES) return [];
    if (other.fingerprint === one.fingerprint) return [];
    return { one, other, similarity: (2 * amount) / (postingLists.length + others.length) };
  });
}

/**
 * Returns the most similar pairs first, skipping pairs of owners that are already in `listed`. It
 * keeps only the best pairs so far, so its memory grows linearly with the number of files.
 */
export function closestPairs(
  documents: readonly Document[],
  common: ReadonlySet<number>,
  listed: readonly Pair[],
): Pair[] {
  const taken = new Set(listed.map(ownerPairKey));
  const entries = buildInvertedIndex(
    identicalGroups(documents).flatMap((group) => group.slice(0, MAX_FULLY_PAIRED_GROUP_SIZE)),
    common,
  );
  let closest: Pair[] = [];
  for (const entry of entries.filter(({ document }) => document.isCurrentTerm)) {
    const toBeat = closest[MAX_PAIRS - 1]?.similarity ?? 0;
    const found = pairsWith(entry, entries).filter(
      (pair) => pair.similarity > toBeat && !taken.has(ownerPairKey(pair)),
    );
    const sorted = [...closest, ...found].sort((a, b) => b.similarity - a.similarity);
    closest = firstOfEach(sorted, ownerPairKey).slice(0, MAX_PAIRS);
  }
  return closest;
}
