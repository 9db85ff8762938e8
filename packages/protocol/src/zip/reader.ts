import { findDirectory, headersFrom, type EntryHeader } from "./directory.ts";
import { safeRelativePath } from "./names.ts";
import { COMPRESSION_METHODS, decompressEntry } from "./decompress.ts";
import { ZipError, damagedArchiveError } from "./zip-error.ts";

export interface ZipLimits {
  /** The maximum total uncompressed size of the entries. */
  bytes: number;
  entries: number;
}

export const DEFAULT_ZIP_LIMITS: ZipLimits = { bytes: 100 * 2 ** 20, entries: 100_000 };

export interface ZipEntry {
  /**
   * The path is relative, has "/" between its parts, and has no part "..". Two entries may have the
   * same path.
   */
  path: string;
  size: number;
  /** True for a symbolic link, whose content is the path that it points at. */
  isLink: boolean;
  /** Returns exactly `size` bytes with the right checksum, or throws a ZipError. */
  read(): Uint8Array;
}

/**
 * Returns whether the bytes begin with the signature of a zip entry, or with that of an empty
 * archive.
 */
export function isZip([p, k, third, fourth]: Uint8Array): boolean {
  const isEntry = third === 3 && fourth === 4;
  return p === 0x50 && k === 0x4b && (isEntry || (third === 5 && fourth === 6));
}

export function isEmptyZip(bytes: Uint8Array): boolean {
  return findDirectory(bytes).entryCount === 0;
}

function describeSize(bytes: number): string {
  return bytes % 2 ** 20 === 0
    ? `${bytes / 2 ** 20} MiB`
    : `${bytes.toLocaleString("en-US")} bytes`;
}

function requireReadable({ isEncrypted, method }: EntryHeader): void {
  if (isEncrypted) {
    throw new ZipError("encrypted", "It is protected by a password. Make it again without one.");
  }
  if (!Object.values(COMPRESSION_METHODS).includes(method)) {
    const message = `It uses an unsupported compression method (number ${method}). Create the zip file again with the standard compression setting.`;
    throw new ZipError("unsupported", message);
  }
}

/**
 * Opens zip archives, within limits on their total uncompressed size and number of entries. All
 * archives that one reader opens count towards the same limits, so nested archives cannot get round
 * them.
 */
export class ZipReader {
  readonly #limits: ZipLimits;
  #used: ZipLimits = { bytes: 0, entries: 0 };

  constructor(limits: ZipLimits = DEFAULT_ZIP_LIMITS) {
    this.#limits = limits;
  }

  /** Lists the files, and unpacks none. An archive that is refused uses up none of the limits. */
  open(archive: Uint8Array): ZipEntry[] {
    const directory = findDirectory(archive);
    const used = { ...this.#used };
    this.#requireWithinLimits({ ...used, entries: used.entries + directory.entryCount });
    const files: ZipEntry[] = [];
    let compressedBytes = 0;
    for (const header of headersFrom(archive, directory.start)) {
      const { name, size, isLink, compressed } = header;
      used.entries++;
      used.bytes += size;
      this.#requireWithinLimits(used);
      compressedBytes += compressed.length;
      if (compressedBytes > archive.length) throw damagedArchiveError("its entries overlap");
      if (/[\\/]$/.test(name)) continue;
      requireReadable(header);
      files.push({
        path: safeRelativePath(name),
        size,
        isLink,
        read: () => decompressEntry(header),
      });
    }
    if (used.entries - this.#used.entries < directory.entryCount)
      throw damagedArchiveError("an entry is missing");
    this.#used = used;
    return files;
  }

  /** Refuses an archive by its size, before it is read into memory. */
  checkArchiveFileSize(archiveBytes: number): void {
    // Headers take room too, so an archive may be up to twice as large as the limit on its
    // contents.
    this.#requireWithinLimits({ bytes: archiveBytes / 2, entries: 0 });
  }

  #requireWithinLimits(used: ZipLimits): void {
    const { bytes, entries } = this.#limits;
    if (used.bytes > bytes) {
      throw new ZipError("too-large", `Unpacked, it is over the limit of ${describeSize(bytes)}.`);
    }
    if (used.entries > entries) {
      const limit = entries.toLocaleString("en-US");
      throw new ZipError("too-large", `It is over the limit of ${limit} entries.`);
    }
  }
}
