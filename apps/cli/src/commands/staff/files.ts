import { open, stat } from "node:fs/promises";
import { basename } from "node:path";
import type { NamedFile } from "#protocol";
import { Failure } from "../../failure.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { canAsk, confirm } from "../../terminal/prompt.ts";
import { printWarnings } from "./define.ts";

/**
 * This limit only prevents reading a huge file into memory when the wrong path is given. The server
 * has its own, much lower limits.
 */
const MAX_UPLOAD_MIB = 256;

export async function readUpload(path: string): Promise<NamedFile> {
  await using file = await open(path);
  const status = await file.stat();
  if (status.isDirectory()) throw new Failure(`${path} is a folder. Give a file.`);
  if (status.size > MAX_UPLOAD_MIB * 2 ** 20) {
    throw new Failure(`${path} is over ${MAX_UPLOAD_MIB} MiB, which is too large to send.`);
  }
  return { name: basename(path), bytes: await file.readFile() };
}

/**
 * Asks for confirmation if a file exists at `path`, and throws if the user declines. It asks only a
 * person at a terminal, so a script overwrites the file without a question.
 */
export async function confirmOverwrite(path: string): Promise<void> {
  const existing = await stat(path).catch(() => null);
  if (!canAsk() || !existing?.isFile()) return;
  if (await confirm(`${escapeLine(path)} exists. Overwrite it?`)) return;
  throw new Failure(`${path} was left as it is.`, "Give another name with --output.");
}

/**
 * Writes the file so that only its owner can read it, because grades and students' work are
 * private. A device or a pipe, such as /dev/stdout, keeps its permissions.
 */
export async function savePrivately(path: string, content: string | Uint8Array): Promise<void> {
  await using file = await open(path, "w", 0o600);
  if ((await file.stat()).isFile()) {
    // Only a file's owner may change its permissions, and some file systems have none.
    await file.chmod(0o600).catch(() => {
      const warning = `${path} could not be made private. Check who else can read it.`;
      printWarnings({ warnings: [warning] });
    });
  }
  await file.writeFile(content);
}

/**
 * Adds a byte-order mark only under --excel. Excel misreads UTF-8 without one, but most scripts
 * misread a file that has one.
 */
export function withBomIfExcel(csv: string, { excel }: { excel?: true }): string {
  return excel ? `\ufeff${csv}` : csv;
}

export const EXCEL_HELP =
  "add a byte-order mark to the CSV, so that Excel shows accented letters correctly";
