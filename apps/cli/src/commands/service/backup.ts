import { once } from "node:events";
import { createReadStream, createWriteStream, existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { installedVersion } from "#installation";
import type { Database } from "#store";
import { checkBackup, restoreBackup, type RowCounts, writeBackup } from "#store/backup";
import { pluralise } from "#umix";
import { Failure, UsageFailure } from "../../failure.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { print, printToStderr } from "../../terminal/print.ts";
import { readConfiguration } from "./configuration.ts";
import {
  connect,
  dataFolderOf,
  findOrStartEmbeddedDatabase,
  startEmbeddedDatabase,
} from "./course-database.ts";

const STDIO_FILE_NAME = "-";

export async function backup(name: string | undefined, options: { data?: string }): Promise<void> {
  const file = name ?? `umix-${new Date().toISOString().replace(/:|\..*/g, "")}Z.backup`;
  checkDestination(file);
  await using cleanups = new AsyncDisposableStack();
  const url =
    readConfiguration().DATABASE_URL ??
    (await findOrStartEmbeddedDatabase(dataFolderOf(options), cleanups));
  const db = await connect(url, cleanups);

  if (file === STDIO_FILE_NAME) {
    // Other commands exit quietly when the pipe is closed. A backup that is cut short must fail
    // instead.
    process.stdout.removeAllListeners("error");
    printToStderr(
      `Saved ${describeRowCounts(await writeBackup(db, process.stdout, installedVersion()))}.`,
    );
  } else {
    // The backup is written under a temporary name, and renamed once it is complete and flushed to
    // disk.
    const partialFile = `${file}.${process.pid}.partial`;
    cleanups.defer(() => rm(partialFile, { force: true }));
    const output = createWriteStream(partialFile, { flags: "wx", mode: 0o600, flush: true });
    await once(output, "ready");
    const rows = await writeBackup(db, output, installedVersion());
    await rename(partialFile, file);
    print(`Saved ${describeRowCounts(rows)} to ${escapeLine(file)}`);
  }
  printToStderr(
    "The backup holds students' work, the hidden tests and the course's secrets, so keep it private.",
  );
}

function checkDestination(file: string): void {
  if (file === STDIO_FILE_NAME) {
    if (process.stdout.isTTY)
      throw new UsageFailure("A backup is not text: redirect it to a file.");
  } else if (existsSync(file)) {
    throw new Failure(
      `${file} exists already.`,
      "Choose another name. A backup never overwrites a file.",
    );
  } else if (!existsSync(dirname(file))) {
    throw new Failure(`There is no folder ${dirname(file)}.`);
  }
}

/**
 * Loads the backup into the database of a new course. If `only` is given, just the tables that it
 * names are loaded.
 */
export async function loadBackup(
  file: string,
  options: { data?: string },
  cleanups: AsyncDisposableStack,
  only?: readonly string[],
): Promise<{ db: Database; rows: RowCounts }> {
  const { DATABASE_URL } = readConfiguration();
  // The file is checked first, so that a file that is not a backup leaves no new data folder
  // behind.
  if (file !== STDIO_FILE_NAME) await checkBackup(createReadStream(file));
  const url = DATABASE_URL ?? (await startEmbeddedDatabase(dataFolderOf(options), cleanups));
  const db = await connect(url, cleanups);
  const input = file === STDIO_FILE_NAME ? process.stdin : createReadStream(file);
  return { db, rows: await restoreBackup(db, input, only) };
}

export async function restore(file: string, options: { data?: string }): Promise<void> {
  await using cleanups = new AsyncDisposableStack();
  const { rows } = await loadBackup(file, options, cleanups);
  print(
    `Restored ${describeRowCounts(rows)}. Sign-in tokens and turn-in receipts from the backed-up course still work.`,
  );
}

function describeRowCounts({ people = 0, submissions = 0 }: RowCounts): string {
  return `${pluralise(people, "person", "people")} and ${pluralise(submissions, "turn-in")}`;
}
