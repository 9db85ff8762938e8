import { readSubmissionFiles, type Database } from "#store";
import { Zip, ZipPassThrough } from "fflate";
import type { GradeBookRow } from "./grade-book.ts";

const FILES_PER_QUERY = 100;
const ZIP_HOST_OS_UNIX = 3;
const REGULAR_FILE = 0o100644;

/**
 * Yields the chunks of a zip archive with the turn-in on which each student's grade is based. The
 * files are read from the database in batches, and only one batch is in memory at a time.
 */
export async function* archiveOf(db: Database, rows: GradeBookRow[]): AsyncGenerator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    pieces.push(piece);
  });
  const add = (path: string, bytes: Uint8Array): void => {
    const entry = new ZipPassThrough(path);
    // Debian's unzip decodes a name in a DOS code page unless the entry says that it was made on
    // Unix.
    entry.os = ZIP_HOST_OS_UNIX;
    entry.attrs = REGULAR_FILE * 2 ** 16;
    zip.add(entry);
    entry.push(bytes, true);
  };

  const ids = rows.flatMap(({ grade }) => grade.submissionId ?? []);
  for (let start = 0; start < ids.length; start += FILES_PER_QUERY) {
    const files = await readSubmissionFiles(db, ids.slice(start, start + FILES_PER_QUERY));
    for (const { login, fileName, bytes } of files) add(`${login}/${fileName}`, bytes);
    yield Buffer.concat(pieces.splice(0));
  }
  const unresolved = rows
    .filter(({ grade, turnIns }) => grade.submissionId === null && turnIns.length > 0)
    .map(
      ({ member, grade }) =>
        `${member.login} turned something in, but no turn-in counts for the grade, so this archive has no file for them. ${grade.reason}\n`,
    );
  if (unresolved.length > 0) add("UNRESOLVED.txt", Buffer.from(unresolved.join("")));
  zip.end();
  yield Buffer.concat(pieces);
}
