import { readFile } from "node:fs/promises";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { findLlvm } from "#sandbox";

/** Returns clang as browsers get it, or null if it is not installed. Packing takes a thread some seconds. */
export async function packClang(): Promise<Buffer | null> {
  const path = findLlvm();
  return path === null ? null : promisify(gzip)(await readFile(path));
}
