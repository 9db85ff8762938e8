/** Lists and opens files on disk as `DownloadFile`s, which is the type that #downloads works on. */
import { open, readdir, stat } from "node:fs/promises";
import { SYMLINK_MESSAGE, isToolMetadata, type DownloadFile } from "#downloads";
import { decodeFileName, DEFAULT_ZIP_LIMITS, type ZipLimits } from "#protocol/zip";
import { readConfiguration } from "../service/configuration.ts";

export function configuredZipLimits(): ZipLimits {
  const { UMIX_MAX_ARCHIVE_BYTES = "", UMIX_MAX_ARCHIVE_ENTRIES = "" } = process.env;
  const settings = readConfiguration({ UMIX_MAX_ARCHIVE_BYTES, UMIX_MAX_ARCHIVE_ENTRIES });
  return {
    bytes: settings.UMIX_MAX_ARCHIVE_BYTES ?? DEFAULT_ZIP_LIMITS.bytes,
    entries: settings.UMIX_MAX_ARCHIVE_ENTRIES ?? DEFAULT_ZIP_LIMITS.entries,
  };
}

/**
 * Describes the file at `location` under the name `path`. `location` is a Buffer when the name on
 * disk may not be valid UTF-8, since Node cannot open such a name as a string.
 */
export async function fileOnDisk(
  path: string,
  location: string | Buffer = path,
): Promise<DownloadFile> {
  const size = (await stat(location).catch(() => null))?.size ?? 0;
  const read = async (maxBytes = Infinity): Promise<Uint8Array> => {
    await using file = await open(location);
    return Buffer.concat(await file.createReadStream({ end: maxBytes - 1 }).toArray());
  };
  return { path, size, read };
}

/**
 * Lists all files below `folder`, with paths relative to it. Unless `followsLinks` is set, a
 * symbolic link is listed as unusable, because a link in a student's folder could point at any of
 * the staff's files.
 */
export async function filesBelow(folder: string, followsLinks = false): Promise<DownloadFile[]> {
  const files: DownloadFile[] = [];
  async function visit(location: Buffer, prefix: string): Promise<void> {
    for (const entry of await readdir(location, { withFileTypes: true, encoding: "buffer" })) {
      const path = prefix + decodeFileName(entry.name, "dos");
      const entryLocation = Buffer.concat([location, Buffer.from("/"), entry.name]);
      if (isToolMetadata(entry.isDirectory() ? `${path}/` : path)) continue;
      if (entry.isDirectory()) await visit(entryLocation, `${path}/`);
      else if (entry.isFile() || entry.isSymbolicLink()) {
        const problem = entry.isSymbolicLink() && !followsLinks ? SYMLINK_MESSAGE : undefined;
        files.push({ ...(await fileOnDisk(path, entryLocation)), problem });
      }
    }
  }
  await visit(Buffer.from(folder), "");
  return files;
}
