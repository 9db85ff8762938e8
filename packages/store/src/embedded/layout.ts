import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";

/**
 * POSTGRES_FOLDER is the data folder's subfolder for the embedded PostgreSQL, owned by the OS user
 * that runs it. It contains CLUSTER_FOLDER and the three files below.
 */
export const HOME = "postgres";
export const CLUSTER = "cluster";
export const PASSWORD = "password";
export const PORT = "port";
export const LOG = "log";

export const ROLE = "umix";

export function hasEmbeddedDatabase(dataFolder: string): boolean {
  return existsSync(join(dataFolder, HOME, CLUSTER));
}

/**
 * Returns the URL at which the folder's database listens, or last listened. Returns null if it has
 * never been started.
 */
export async function readEmbeddedUrl(dataFolder: string): Promise<string | null> {
  const home = join(dataFolder, HOME);
  if (!existsSync(join(home, PORT))) return null;
  return embeddedUrl(home, Number(await readFile(join(home, PORT), "utf8")));
}

export async function embeddedUrl(home: string, port: number): Promise<string> {
  const password = (await readFile(join(home, PASSWORD), "utf8")).trim();
  return `postgres://${ROLE}:${password}@127.0.0.1:${port}/postgres`;
}
