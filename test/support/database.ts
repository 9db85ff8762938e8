import { randomBytes } from "node:crypto";
import pg from "pg";

/** Creates an empty database, which lasts until the test run ends, and returns its URL. */
export async function createDatabase(): Promise<string> {
  const url = new URL(process.env.UMIX_TEST_POSTGRES as string);
  const name = `test_${randomBytes(6).toString("hex")}`;
  await query(url.href, `CREATE DATABASE ${name}`);
  url.pathname = name;
  return url.href;
}

/** Runs one statement on a connection of its own, and returns the rows. */
export async function query(databaseUrl: string, text: string, values: unknown[] = []) {
  const client = new pg.Client(databaseUrl).on("error", () => {});
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}
