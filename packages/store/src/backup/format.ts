/**
 * A backup is gzipped lines of JSON: a header; for each table a line that names it, then its rows;
 * and an end marker with the values of the sequences. A row is an array of PostgreSQL's own text
 * for each value, so nothing is reformatted on the way. The header names the last migration that
 * was applied, and restoring rebuilds the schema up to that migration.
 */
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import * as z from "zod";

export const FORMAT = "umix-backup";
export const FORMAT_VERSION = 1;

const headerSchema = z.object({
  format: z.literal(FORMAT),
  formatVersion: z.literal(FORMAT_VERSION),
  umixVersion: z.string(),
  createdAt: z.string(),
  migration: z.string(),
});

const lineSchema = z.union([
  z.array(z.string().nullable()),
  z.object({ table: z.string(), columns: z.array(z.string()) }),
  z.object({ end: z.literal(true), sequences: z.record(z.string(), z.string()) }),
]);

const anyVersionSchema = z.object({ format: z.literal(FORMAT), formatVersion: z.number() });

export type BackupHeader = z.infer<typeof headerSchema>;
export type Line = z.infer<typeof lineSchema>;
export type RowCounts = Partial<Record<string, number>>;

export function newerVersionError(): Error {
  return new Error(
    "This backup was made by a newer version of Umix Grader. Upgrade Umix Grader, and then restore the backup again.",
  );
}

/**
 * Reads a backup's header. Iterating over `lines` reads the rest, and throws at the end if the file
 * was cut short or its checksum is wrong.
 */
export async function openBackup(
  input: Readable,
): Promise<{ header: BackupHeader; lines: AsyncIterable<Line> }> {
  const texts = linesOf(input);
  const first = await texts.next().then(
    ({ value }) => parseJson(value ?? ""),
    (error: NodeJS.ErrnoException) => {
      if (error.code === "Z_BUF_ERROR" || error.syscall !== undefined) throw toBackupError(error);
    },
  );
  const version = anyVersionSchema.safeParse(first).data?.formatVersion ?? 0;
  if (version > FORMAT_VERSION) throw newerVersionError();
  const header = headerSchema.safeParse(first).data;
  if (header === undefined) {
    throw new Error("This file was not made by `umix backup`, or is damaged.");
  }
  return { header, lines: parseLines(texts) };
}

/** Reads a whole backup, and throws if it is damaged or incomplete. */
export async function checkBackup(input: Readable): Promise<void> {
  const lines = (await openBackup(input)).lines[Symbol.asyncIterator]();
  while (!(await lines.next()).done);
}

async function* parseLines(texts: AsyncIterable<string>): AsyncGenerator<Line> {
  let ended = false;
  try {
    for await (const text of texts) {
      const line = lineSchema.parse(JSON.parse(text));
      ended = "end" in line;
      yield line;
    }
  } catch (error) {
    throw toBackupError(error);
  }
  if (!ended) throw toBackupError(null);
}

function toBackupError(error: unknown): unknown {
  if (error instanceof Error && "syscall" in error) return error;
  return new Error("This backup is damaged or incomplete, so nothing was restored.");
}

/**
 * Splits the text at newlines. Node's readline is not used, because it also splits at U+2028, which
 * JSON does not escape.
 */
async function* linesOf(input: Readable): AsyncGenerator<string, undefined> {
  const text = pipeline(input, createGunzip(), () => undefined).setEncoding("utf8");
  let unfinished = "";
  for await (const chunk of text as AsyncIterable<string>) {
    const parts = chunk.split("\n");
    parts[0] = unfinished + parts[0];
    unfinished = parts.pop() ?? "";
    yield* parts;
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
