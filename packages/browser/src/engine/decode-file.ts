/**
 * Decodes a file and normalises its text. The command-line tools and the server do the same, so
 * that all three judge the same text.
 */
import { readSource } from "#compiler/source";
import type { SourceFile } from "#umix";
import { EngineError } from "../engine-error.ts";
import type { ReadJobResult, ReadJob } from "../jobs.ts";

export function decodeFile({ name, bytes }: ReadJob): ReadJobResult {
  const source = readSource(name, bytes);
  return source.ok ? source : { ok: false, errors: [source.error] };
}

export function normaliseFile({ name, text }: SourceFile): ReadJobResult {
  return decodeFile({ name, bytes: new TextEncoder().encode(text) });
}

/**
 * Returns the file with its text normalised. Throws if it is empty, too large or not source code.
 */
export function normaliseOrThrow(file: SourceFile): SourceFile {
  const source = readSource(file.name, new TextEncoder().encode(file.text));
  if (!source.ok) throw new EngineError(`${file.name}: ${source.error.message}`, source.error.hint);
  return source.file;
}
