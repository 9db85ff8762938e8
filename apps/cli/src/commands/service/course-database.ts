/**
 * Finds the course's database: the one at DATABASE_URL, or else the embedded one in the data
 * folder.
 */
import { resolve } from "node:path";
import { type Database, openDatabase, readServerSettings, remedyForConnection } from "#store";
import * as embedded from "#store/embedded";
import { Failure } from "../../failure.ts";

/**
 * BullMQ refuses older versions of PostgreSQL, and the migrations need `gen_random_uuid`, which is
 * new in this version.
 */
const OLDEST_POSTGRES = 13;

export function dataFolderOf(options: { data?: string }): string {
  return resolve(options.data || "umix-data");
}

/**
 * Locks the data folder and runs its database until `cleanups` is disposed of. Returns the
 * database's URL. `onDatabaseError` is called if the running database has a problem.
 */
export async function startEmbeddedDatabase(
  folder: string,
  cleanups: AsyncDisposableStack,
  {
    shutdownSignal,
    onDatabaseError,
  }: { shutdownSignal?: AbortSignal; onDatabaseError?: (error: Error) => void } = {},
): Promise<string> {
  const lock = await embedded.lockDataFolder(folder).catch((error: unknown) => {
    if (!(error instanceof embedded.DataFolderInUseError)) throw error;
    throw new Failure(error.message, "Stop it first, or choose another folder with --data.");
  });
  cleanups.defer(() => lock.release());
  shutdownSignal?.addEventListener("abort", () => lock.markStopping());
  const postgres = await embedded.startEmbeddedPostgres(folder, { onError: onDatabaseError });
  cleanups.defer(() => postgres.stop());
  return postgres.url;
}

/**
 * Returns the URL of the folder's embedded database if a server is running it, and otherwise null.
 */
export async function findRunningEmbeddedDatabase(folder: string): Promise<string | null> {
  return embedded.isDataFolderInUse(folder) ? embedded.readEmbeddedUrl(folder) : null;
}

/**
 * Returns the URL of an existing course's embedded database, and starts that database if no server
 * is running it.
 */
export async function findOrStartEmbeddedDatabase(
  folder: string,
  cleanups: AsyncDisposableStack,
): Promise<string> {
  if (!embedded.hasEmbeddedDatabase(folder)) {
    throw new Failure(
      `There is no course in ${folder}.`,
      "Run this command on the server's machine and pass the server's data folder with --data, or set DATABASE_URL.",
    );
  }
  return (await findRunningEmbeddedDatabase(folder)) ?? startEmbeddedDatabase(folder, cleanups);
}

/** Opens the database, and checks that it is reachable, is recent enough, and uses UTF-8. */
export async function connect(
  url: string,
  cleanups: AsyncDisposableStack,
  maxConnections = 2,
): Promise<Database> {
  const db = openDatabase(url, { maxConnections });
  cleanups.defer(() => db.destroy());
  const { version, encoding } = await readServerSettings(db).catch(
    ({ message, code }: NodeJS.ErrnoException) => {
      throw new Failure(
        `The database cannot be reached: ${message || code}.`,
        remedyForConnection(message),
      );
    },
  );
  if (Number.parseInt(version) < OLDEST_POSTGRES) {
    throw new Failure(
      `The database runs PostgreSQL ${version}, and Umix Grader needs version ${OLDEST_POSTGRES} or later.`,
      "Upgrade it, or unset DATABASE_URL to use the embedded one.",
    );
  }
  if (encoding !== "UTF8") {
    throw new Failure(
      `The database's encoding is ${encoding}, which cannot store every character of people's names.`,
      "Create it with: CREATE DATABASE umix ENCODING 'UTF8' TEMPLATE template0",
    );
  }
  return db;
}
