/** Archives are read in memory. Nothing is written to disk, so no entry's name can do harm. */
import { ZipError, ZipReader, type ZipLimits } from "#protocol/zip";
import { SYMLINK_MESSAGE, isToolMetadata, type DownloadFile } from "./files.ts";

/**
 * The maximum nesting depth of archives. Four levels cover a bundle of downloads from a course
 * site, one download, a student's archive, and an archive inside that.
 */
const MAX_NESTING_DEPTH = 4;
const NON_ZIP_ARCHIVE = /\.(rar|7z|tar|tgz|gz|bz2|xz|zst)$/i;

async function filesIn(
  archive: DownloadFile,
  reader: ZipReader,
  depth: number,
): Promise<DownloadFile[]> {
  reader.checkArchiveFileSize(archive.size);
  const entries = reader.open(await archive.read());
  const files = entries.map((entry): DownloadFile => ({
    path: entry.path,
    size: entry.size,
    problem: entry.isLink ? SYMLINK_MESSAGE : undefined,
    read: (maxBytes) => new Promise((resolve) => resolve(entry.read().subarray(0, maxBytes))),
  }));
  return expand(files, reader, depth + 1);
}

async function contentsOf(
  file: DownloadFile,
  reader: ZipReader,
  depth: number,
): Promise<DownloadFile[]> {
  const unusable = (problem: string): DownloadFile[] => [{ ...file, problem }];
  if (NON_ZIP_ARCHIVE.test(file.path))
    return unusable(
      "Only zip archives can be read. Unpack this archive, and use the files inside it.",
    );
  if (file.problem !== undefined || !/\.zip$/i.test(file.path)) return [file];
  if (depth === MAX_NESTING_DEPTH) return unusable("It is nested in too many other archives.");
  try {
    const files = await filesIn(file, reader, depth);
    if (files.length === 0) return unusable("It is empty.");
    return files.map((inner) => ({ ...inner, path: `${file.path}/${inner.path}` }));
  } catch (error) {
    if (!(error instanceof ZipError)) throw error;
    return unusable(error.message);
  }
}

async function expand(
  files: readonly DownloadFile[],
  reader: ZipReader,
  depth: number,
): Promise<DownloadFile[]> {
  const expanded: DownloadFile[][] = [];
  for (const file of files.toSorted((one, other) => (one.path < other.path ? -1 : 1))) {
    // A file that the user named directly is kept even if its name looks like a tool's metadata,
    // such as .git/ or __MACOSX/.
    if (depth === 0 || !isToolMetadata(file.path))
      expanded.push(await contentsOf(file, reader, depth));
  }
  return expanded.flat();
}

/**
 * Returns the files sorted by path, with each zip archive replaced by its contents. An archive that
 * cannot be opened stays, with a `problem`.
 */
export function openArchivesAmong(
  files: readonly DownloadFile[],
  limits?: ZipLimits,
): Promise<DownloadFile[]> {
  return expand(files, new ZipReader(limits), 0);
}

/** Opens a download that is one zip archive, and returns its files with paths relative to it. */
export async function openArchive(
  archive: DownloadFile,
  limits?: ZipLimits,
): Promise<DownloadFile[]> {
  try {
    return await filesIn(archive, new ZipReader(limits), 0);
  } catch (error) {
    if (!(error instanceof ZipError)) throw error;
    throw new Error(`${archive.path} cannot be used. ${error.message}`, { cause: error });
  }
}
