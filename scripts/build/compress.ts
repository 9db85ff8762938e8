import { readFile, writeFile } from "node:fs/promises";
import { promisify } from "node:util";
import { brotliCompress, constants, gzip } from "node:zlib";

/** The highest quality, 11, takes twenty times as long, and every test run begins with a build. */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } };

/** The server sends a copy in the file's place. Browsers accept Brotli only over HTTPS or from localhost. */
export async function writeCompressedCopies(path: string): Promise<void> {
  const content = await readFile(path);
  await writeFile(`${path}.gz`, await promisify(gzip)(content));
  await writeFile(`${path}.br`, await promisify(brotliCompress)(content, BROTLI));
}
