/**
 * Finds the pairs of files to report. Each pair of owners is reported once, with their two most
 * similar files.
 */
import { FEWEST_SHARED, type Document } from "./documents.ts";

export interface Pair {
  one: Document;
  other: Document;
  similarity: number;
}

/** At most this many pairs are reported, not counting pairs of identical files. */
export const MOST_PAIRS = 200;

/**
 * A passage is common only if at least this many owners have it. Otherwise, among a handful of
 * files, what two or three copied would be ignored as common.
 */
const FEWEST_OWNERS_OF_A_COMMON_PASSAGE = 4;

/**
 * In a group of identical files that is larger than this, each is paired only with the first, to
 * avoid a quadratic number of pairs.
 */
const LARGEST_FULLY_PAIRED = 20;

const ownersOf = ({ one, other }: Pair): string =>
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
    const leaders = group.length > LARGEST_FULLY_PAIRED ? group.slice(0, 1) : group;
    return leaders.flatMap((one, index) =>
      one.isInClass ? group.slice(index + 1).map((other) => ({ one, other, similarity: 1 })) : [],
    );
  });
  return firstOfEach(pairs, ownersOf);
}

function passagesOfMost(voters: readonly Document[]): number[] {
  const votes = new Map<number, number>();
  for (const { ids } of voters) for (const id of ids) votes.set(id, (votes.get(id) ?? 0) + 1);
  const needed = Math.max(FEWEST_OWNERS_OF_A_COMMON_PASSAGE, Math.floor(voters.length / 2) + 1);
  return [...votes].flatMap(([id, amount]) => (amount >= needed ? id : []));
}

/**
 * Returns the ids of the passages (short runs of tokens) that more than half of the files' owners
 * have. Each owner counts once, and a group of identical files counts once.
 */
export function commonPassages(documents: readonly Document[]): Set<number> {
  const ofEachOwner = firstOfEach(documents, ({ owner }) => owner);
  const voters = firstOfEach(ofEachOwner, ({ fingerprint }) => fingerprint);
  const inClass = voters.filter(({ isInClass }) => isInClass);
  return new Set([...passagesOfMost(inClass), ...passagesOfMost(voters)]);
}

interface Entry {
  document: Document;
  /**
   * For each of the document's passages that is not common, this lists the indexes of all entries
   * that have it.
   */
  holders: number[][];
}

function buildInvertedIndex(documents: readonly Document[], common: ReadonlySet<number>): Entry[] {
  const holdersById = new Map<number, number[]>();
  return documents.map((document, position) => {
    const holders = [...document.ids]
      .filter((id) => !common.has(id))
      .map((id) => {
        const positions = holdersById.get(id) ?? [];
        holdersById.set(id, positions);
        positions.push(position);
        return positions;
      });
    return { document, holders };
  });
}

/** Returns the pairs of `entry` with the files of later owners that share enough with it. */
function pairsWith({ document: one, holders }: Entry, entries: readonly Entry[]): Pair[] {
  const shared = new Uint32Array(entries.length);
  for (const positions of holders) for (const at of positions) shared[at] = (shared[at] ?? 0) + 1;
  return entries.flatMap(({ document: other, holders: others }, position) => {
    const amount = shared[position] ?? 0;
    if (other.owner <= one.owner || amount < FEWEST_SHARED) return [];
    if (other.fingerprint === one.fingerprint) return [];
    return { one, other, similarity: (2 * amount) / (holders.length + others.length) };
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
  const taken = new Set(listed.map(ownersOf));
  const entries = buildInvertedIndex(
    identicalGroups(documents).flatMap((group) => group.slice(0, LARGEST_FULLY_PAIRED)),
    common,
  );
  let closest: Pair[] = [];
  for (const entry of entries.filter(({ document }) => document.isInClass)) {
    const toBeat = closest[MOST_PAIRS - 1]?.similarity ?? 0;
    const found = pairsWith(entry, entries).filter(
      (pair) => pair.similarity > toBeat && !taken.has(ownersOf(pair)),
    );
    const sorted = [...closest, ...found].sort((a, b) => b.similarity - a.similarity);
    closest = firstOfEach(sorted, ownersOf).slice(0, MOST_PAIRS);
  }
  return closest;
}
