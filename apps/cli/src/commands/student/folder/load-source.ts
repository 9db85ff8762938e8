import { createReadStream } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { readSource } from "#compiler/source";
import { DEFAULT_SOURCE_LIMITS, type SourceFile } from "#umix";
import { Failure } from "../../../failure.ts";
import { closestName } from "./closest-name.ts";

export async function loadSource(
  path: string,
  maxBytes = DEFAULT_SOURCE_LIMITS.bytes,
): Promise<SourceFile> {
  const source = readSource(path, await readBytes(path, maxBytes), { bytes: maxBytes });
  if (!source.ok) throw new Failure(`${path}  ${source.error.message}`, source.error.hint);
  if (source.file.text.startsWith("#!/bin/sh")) {
    // Students pass a script by mistake, because `make` builds one with the program's name and no
    // extension, and tab completion offers it first.
    throw new Failure(
      `${path} is a shell script, but this command needs a source file.`,
      await hintForWrongPath(path),
    );
  }
  return source.file;
}

/**
 * Reads at most one byte more than `maxBytes`, which is enough to know that a file is too large.
 */
export async function readBytes(path: string, maxBytes: number): Promise<Buffer> {
  try {
    return await buffer(createReadStream(path, { end: maxBytes }));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EISDIR") throw new Failure(`${path} is a folder, but this command needs a file.`);
    if (code !== "ENOENT") throw error;
    throw new Failure(`There is no file ${path}.`, await hintForWrongPath(path));
  }
}

async function hintForWrongPath(path: string): Promise<string> {
  const folder = dirname(path);
  const meant = closestName(basename(path), await namesIn(folder));
  return meant === null ? `You are in ${process.cwd()}.` : `Did you mean ${join(folder, meant)}?`;
}

/** Returns the sorted names in a folder, or an empty list if it cannot be read. */
export async function namesIn(folder: string): Promise<string[]> {
  return (await readdir(folder).catch(() => [])).sort();
}
