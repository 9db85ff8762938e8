import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";

/**
 * POSTGRES_FOLDER is the data folder's subfolder for the embedded PostgreSQL, owned by the OS user
 * that runs it. It contains CLUSTER_FOLDER and the three files below.
 */
export const POSTGRES_FOLDER = "postgres";
export const CLUSTER_FOLDER = "cluster";
export const PASSWORD_FILE = "password";
export const PORT_FILE = "port";
export const LOG_FILE = "log";

export const DATABASE_USER = "umix";

export function hasEmbeddedDatabase(dataFolder: string): boolean {
  return existsSync(join(dataFolder, POSTGRES_FOLDER, CLUSTER_FOLDER));
}

/**
 * Returns the URL at which the folder's database listens, or last listened. Returns null if it has
 * never been started.
 */
export async function readEmbeddedUrl(dataFolder: string): Promise<string | null> {
  const postgresFolder = join(dataFolder, POSTGRES_FOLDER);
  if (!existsSync(join(postgresFolder, PORT_FILE))) return null;
  return embeddedUrl(
    postgresFolder,
    Number(await readFile(join(postgresFolder, PORT_FILE), "utf8")),
  );
}

export async function embeddedUrl(postgresFolder: string, port: number): Promise<string> {
  const password = (await readFile(join(postgresFolder, PASSWORD_FILE), "utf8")).trim();
  return `postgres://${DATABASE_USER}:${password}@127.0.0.1:${port}/postgres`;
}
