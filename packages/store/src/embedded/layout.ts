import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";

/** What the database's account owns in a data folder, and the names of what lies in there. */
export const HOME = "postgres";
export const CLUSTER = "cluster";
export const PASSWORD = "password";
export const PORT = "port";
export const LOG = "log";

export const ROLE = "umix";

export function hasEmbeddedDatabase(dataFolder: string): boolean {
  return existsSync(join(dataFolder, HOME, CLUSTER));
}

/** Where the folder's database listens, or last listened. Null if it never has. */
export async function readEmbeddedUrl(dataFolder: string): Promise<string | null> {
  const home = join(dataFolder, HOME);
  if (!existsSync(join(home, PORT))) return null;
  return embeddedUrl(home, Number(await readFile(join(home, PORT), "utf8")));
}

export async function embeddedUrl(home: string, port: number): Promise<string> {
  const password = (await readFile(join(home, PASSWORD), "utf8")).trim();
  return `postgres://${ROLE}:${password}@127.0.0.1:${port}/postgres`;
}
