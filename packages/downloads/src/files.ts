export interface DownloadFile {
  /** With "/" between its parts. An archive counts as a folder. Two files may share a path. */
  path: string;
  size: number;
  /** Why it cannot be used, although it may hold a student's work. */
  problem?: string;
  /** Gives its first `mostBytes`, or all of it. */
  read(mostBytes?: number): Promise<Uint8Array>;
}

export const NOT_SOURCE = "It is no .ts or .c file.";
export const IS_LINK = "It is a link, and links are not followed.";

/** What tools leave behind. Nothing else is left out without a word. */
export function isClutter(path: string): boolean {
  return /(^|\/)((\.[^/]*|__MACOSX|node_modules)\/|\._|\.DS_Store$)/.test(path);
}

/** Without the ".txt" that Notepad adds, or that a course site insists on. */
export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1).replace(/(?<=\.(ts|c))\.txt$/i, "");
}

export function isSource(path: string): boolean {
  return /^(?!\.).*(?<!\.d)\.(ts|c)$/is.test(fileNameOf(path));
}

export function mayBeKernel({ path, problem }: DownloadFile): boolean {
  return isSource(path) || problem !== undefined;
}

/** Narrows `items` by each test in turn, and skips a test that none of them passes. */
export function prefer<Item>(items: Item[], ...tests: ((item: Item) => boolean)[]): Item[] {
  return tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), items);
}
