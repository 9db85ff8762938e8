/**
 * Decodes a file and normalises its text. The command-line tools and the server do the same, so
 * that all three judge the same text.
 */
import { readSource } from "#compiler/source";
import type { SourceFile } from "#umix";
import { EngineError } from "../engine-error.ts";
import type { Read, ReadJob } from "../jobs.ts";

export function read({ name, bytes }: ReadJob): Read {
  const source = readSource(name, bytes);
  return source.ok ? source : { ok: false, errors: [source.error] };
}

export function readText({ name, text }: SourceFile): Read {
  return read({ name, bytes: new TextEncoder().encode(text) });
}

/**
 * Returns the file with its text normalised. Throws if it is empty, too large or not source code.
 */
export function cleaned(file: SourceFile): SourceFile {
  const source = readSource(file.name, new TextEncoder().encode(file.text));
  if (!source.ok) throw new EngineError(`${file.name}: ${source.error.message}`, source.error.hint);
  return source.file;
}
