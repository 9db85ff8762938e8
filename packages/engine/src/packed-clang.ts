import { readFile } from "node:fs/promises";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { findClangBinary } from "#sandbox";

/**
 * Returns clang's WebAssembly file, gzipped for browsers, or null if clang is not installed.
 * Compressing takes some seconds on a background thread.
 */
export async function gzipClangWasm(): Promise<Buffer | null> {
  const path = findClangBinary();
  return path === null ? null : promisify(gzip)(await readFile(path));
}
