/** Reads each file once, into the form that is compared. */
import { kindNamed } from "#kinds";
import { PassageReader, type Passage } from "./passages.ts";

export interface NamedText {
  name: string;
  text: string;
  /** Files of one owner are never paired. A file without an owner is taken to be the only one. */
  owner?: string;
}

export interface Comparison {
  kind: string;
  /** Of an owner's files that are equally like another, the first is listed. */
  files: NamedText[];
  /** Of earlier terms. They are compared with `files`, and not with each other. */
  earlier: NamedText[];
  /** What everyone was given. */
  skeletons: string[];
}

export interface Document {
  name: string;
  /** Owners are numbered in the order of their first files, so the class's come first. */
  owner: number;
  isInClass: boolean;
  /** Without the skeleton's, in the file's order. */
  passages: Passage[];
  ids: Set<number>;
  /** Files that count as identical have the same fingerprint. */
  fingerprint: string;
}

/** Fewer shared passages than this are a few statements, and no evidence. */
export const FEWEST_SHARED = 20;

/** Copying a file between systems can change the ends of its lines. */
function plainText(text: string): string {
  const lines = text.split(/[\r\n]/).map((line) => line.trim());
  return lines.filter((line) => line !== "").join("\n");
}

const sortedIds = (ids: Iterable<number>): string => Uint32Array.from(ids).sort().join();

/** `untouched` names the class's files that are empty, or have just a skeleton's code. */
export function readDocuments({ kind, files, earlier, skeletons }: Comparison): {
  documents: Document[];
  untouched: string[];
} {
  const { answersAreAlike, entryPoints, kernel, program } = kindNamed(kind);
  const calls = [...entryPoints, ...kernel.calls, ...program.calls];
  const reader = new PassageReader(calls.map(({ name }) => name));
  const given = new Set(skeletons.flatMap((text) => reader.read(text).map(({ id }) => id)));

  const documents: Document[] = [];
  const untouched: string[] = [];
  const owners = new Map<string | number, number>();
  for (const [index, { name, text, owner: key = index }] of [...files, ...earlier].entries()) {
    const isInClass = index < files.length;
    const passages = reader.read(text).filter(({ id }) => !given.has(id));
    if (passages.length === 0) {
      if (isInClass) untouched.push(name);
      continue;
    }
    const owner = owners.get(key) ?? owners.size;
    owners.set(key, owner);
    const ids = new Set(passages.map(({ id }) => id));
    // Where the same code may come about by chance, the names and comments must be the same too.
    const isTelling = !answersAreAlike && ids.size >= FEWEST_SHARED;
    const fingerprint = isTelling ? `code ${sortedIds(ids)}` : `text ${plainText(text)}`;
    documents.push({ name, owner, isInClass, passages, ids, fingerprint });
  }
  return { documents, untouched };
}
