import { createReadStream, createWriteStream, existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { installedVersion } from "#installation";
import { checkBackup, type RowCounts, restoreBackup, writeBackup } from "#store/backup";
import { Failure } from "../../failure.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { count, print, printNote } from "../../terminal/print.ts";
import { readConfiguration } from "./configuration.ts";
import { connect, dataFolderOf, reachEmbedded, startEmbedded } from "./course-database.ts";

export async function backup(name: string | undefined, options: { data?: string }): Promise<void> {
  const file = name ?? `umix-${new Date().toISOString().replace(/:|\..*/g, "")}Z.backup`;
  if (existsSync(file)) {
    throw new Failure(`${file} exists already.`, "Choose another name: a backup replaces nothing.");
  }
  await using started = new AsyncDisposableStack();
  const url =
    readConfiguration().DATABASE_URL ?? (await reachEmbedded(dataFolderOf(options), started));
  const db = await connect(url, started);

  // The file gets its name only when it is whole and on the disk.
  const draft = `${file}.${process.pid}.partial`;
  started.defer(() => rm(draft, { force: true }));
  const output = createWriteStream(draft, { flags: "wx", mode: 0o600, flush: true });
  const rows = await writeBackup(db, output, installedVersion());
  await rename(draft, file);
  print(`Saved ${describe(rows)} to ${escapeLine(file)}`);
  printNote("It holds students' work, the hidden tests and the course's secrets: keep it private.");
}

export async function restore(file: string, options: { data?: string }): Promise<void> {
  const { DATABASE_URL } = readConfiguration();
  await checkBackup(createReadStream(file));
  await using started = new AsyncDisposableStack();
  const url = DATABASE_URL ?? (await startEmbedded(dataFolderOf(options), started));
  const rows = await restoreBackup(await connect(url, started), createReadStream(file));
  print(`Restored ${describe(rows)}. Tokens and receipts are valid as before.`);
}

function describe({ people = 0, submissions = 0 }: RowCounts): string {
  return `${count(people, "person", "people")} and ${count(submissions, "submission")}`;
}
