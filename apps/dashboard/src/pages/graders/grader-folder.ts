const MANIFEST = "grader.json";
const IGNORED_PATH = /(^|\/)(\.|node_modules\/)/;
const LARGEST_FILE_BYTES = 1024 * 1024;

/**
 * Decodes a file as UTF-16 if it has that byte-order mark, or else as UTF-8, or else as
 * Windows-1252.
 */
function decode(path: string, bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // A guess at the encoding could garble the names of tests, which students read.
    if (path === MANIFEST)
      throw new Error(`${path} is not valid UTF-8. Save it as UTF-8, and choose the folder again.`);
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/**
 * Returns the folder's text files by path, except dotfiles, node_modules and files over 1 MiB. The
 * server then discards those that are not part of the grader.
 */
export async function readGraderFolder(folder: Map<string, Blob>): Promise<Record<string, string>> {
  if (!folder.has(MANIFEST)) throw new Error(`Choose the folder that holds ${MANIFEST}.`);
  const files: Record<string, string> = {};
  for (const [path, file] of folder) {
    if (IGNORED_PATH.test(path) || file.size > LARGEST_FILE_BYTES) continue;
    const text = decode(path, new Uint8Array(await file.arrayBuffer()));
    if (!text.includes("\0")) files[path] = text;
  }
  return files;
}
