import { readFile, writeFile } from "node:fs/promises";
import { promisify } from "node:util";
import { brotliCompress, constants, gzip } from "node:zlib";

/**
 * Brotli's highest quality, 11, takes twenty times as long, which would slow the build that begins
 * every test run.
 */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } };

/**
 * Writes a gzip and a Brotli copy of a file, for the server to send in its place. Both are needed,
 * because browsers accept Brotli only over HTTPS or from localhost.
 */
export async function writeCompressedCopies(path: string): Promise<void> {
  const content = await readFile(path);
  await writeFile(`${path}.gz`, await promisify(gzip)(content));
  await writeFile(`${path}.br`, await promisify(brotliCompress)(content, BROTLI));
}
