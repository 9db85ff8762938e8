/** A file in the bulk download of students' submissions from a course site, such as Canvas. */
export interface DownloadFile {
  /**
   * The path has "/" between its parts, and an archive counts as a folder. Two files may have the
   * same path.
   */
  path: string;
  size: number;
  /**
   * Why the file cannot be read, or undefined if it can be. An unreadable file is still listed,
   * because it may contain a student's work.
   */
  problem?: string;
  /** Returns the file's first `maxBytes` bytes, or by default all of them. */
  read(maxBytes?: number): Promise<Uint8Array>;
}

export const NOT_SOURCE_MESSAGE = "It is not a .ts or .c file.";
export const SYMLINK_MESSAGE = "It is a symbolic link, and symbolic links are not followed.";

/**
 * Says whether a path was left behind by a tool, as .git/ and __MACOSX/ are. Only such files are
 * skipped without a note.
 */
export function isToolMetadata(path: string): boolean {
  return /(^|\/)((\.[^/]*|__MACOSX|node_modules)\/|\._|\.DS_Store$)/.test(path);
}

/**
 * Returns the last part of a path. A ".txt" after ".ts" or ".c" is dropped, since Notepad adds one
 * and some course sites require one.
 */
export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1).replace(/(?<=\.(ts|c))\.txt$/i, "");
}

export function isSource(path: string): boolean {
  return /^(?!\.).*(?<!\.d)\.(ts|c)$/is.test(fileNameOf(path));
}

/**
 * Returns true for a source file, and for an unreadable file, which may be an archive that contains
 * a kernel.
 */
export function mayBeKernel({ path, problem }: DownloadFile): boolean {
  return isSource(path) || problem !== undefined;
}

/** Filters `items` by each predicate in turn, but skips a predicate that would leave no item. */
export function prefer<Item>(items: Item[], ...predicates: ((item: Item) => boolean)[]): Item[] {
  return predicates.reduce(
    (remaining, predicate) => (remaining.some(predicate) ? remaining.filter(predicate) : remaining),
    items,
  );
}

/** Windows editors can save a file as UTF-16, which then starts with a byte order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

export function decodeSource(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}
