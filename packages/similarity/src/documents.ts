/**
 * Converts each file into a `Document`, which is the set of its passages (short runs of tokens).
 * Files are compared by those sets.
 */
import { kindNamed } from "#kinds";
import { PassageReader, type Passage } from "./passages.ts";

export interface NamedText {
  name: string;
  text: string;
  /**
   * The student who wrote the file. Files of one owner are not compared with each other. A file
   * with no owner is compared with all others.
   */
  owner?: string;
}

export interface ComparisonRequest {
  kind: string;
  /**
   * These are the class's files. If several files of one owner are equally similar to another file,
   * the earliest in this list is reported.
   */
  files: NamedText[];
  /**
   * These files are from earlier terms. They are compared with `files`, but not with each other.
   */
  pastTermFiles: NamedText[];
  /**
   * These are the skeletons (starter files) that every student was given. Their code is ignored.
   */
  skeletons: string[];
}

export interface Document {
  name: string;
  /**
   * Owners are numbered in the order of their first files, so the class's owners come before those
   * of earlier terms.
   */
  owner: number;
  isCurrentTerm: boolean;
  /** These are the file's passages in order, except for those that are also in a skeleton. */
  passages: Passage[];
  passageIds: Set<number>;
  /** Files that count as identical have the same fingerprint. */
  fingerprint: string;
}

/**
 * Two files must share this many passages to be paired. Fewer amount to a few statements, which can
 * match by chance.
 */
export const MIN_SHARED_PASSAGES = 20;

/**
 * Drops blank lines and the white space around lines, since copying a file between systems can
 * change line endings.
 */
function withoutLayout(text: string): string {
  const lines = text.split(/[\r\n]/).map((line) => line.trim());
  return lines.filter((line) => line !== "").join("\n");
}

const sortedIds = (ids: Iterable<number>): string => Uint32Array.from(ids).sort().join();

/**
 * Returns a document for each file that adds code to the skeletons. `unchangedSkeletons` names the
 * class's files that add none.
 */
export function readDocuments({ kind, files, pastTermFiles, skeletons }: ComparisonRequest): {
  documents: Document[];
  unchangedSkeletons: string[];
} {
  const { correctSolutionsAreSimilar, entryPoints, kernel, program } = kindNamed(kind);
  const calls = [...entryPoints, ...kernel.calls, ...program.calls];
  const reader = new PassageReader(calls.map(({ name }) => name));
  const skeletonIds = new Set(skeletons.flatMap((text) => reader.read(text).map(({ id }) => id)));

  const documents: Document[] = [];
  const unchangedSkeletons: string[] = [];
  const owners = new Map<string | number, number>();
  for (const [index, { name, text, owner: key = index }] of [
    ...files,
    ...pastTermFiles,
  ].entries()) {
    const isCurrentTerm = index < files.length;
    const passages = reader.read(text).filter(({ id }) => !skeletonIds.has(id));
    if (passages.length === 0) {
      if (isCurrentTerm) unchangedSkeletons.push(name);
      continue;
    }
    const owner = owners.get(key) ?? owners.size;
    owners.set(key, owner);
    const ids = new Set(passages.map(({ id }) => id));
    // If equal code could arise by chance, as in a short file, two files count as identical only if
    // their identifiers and comments are equal too.
    const isDistinctive = !correctSolutionsAreSimilar && ids.size >= MIN_SHARED_PASSAGES;
    const fingerprint = isDistinctive ? `code ${sortedIds(ids)}` : `text ${withoutLayout(text)}`;
    documents.push({ name, owner, isCurrentTerm, passages, passageIds: ids, fingerprint });
  }
  return { documents, unchangedSkeletons };
}
