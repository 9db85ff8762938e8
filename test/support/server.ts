import { type Client, createClient } from "#protocol";
import { type CommandOptions, type Running, start } from "./commands.ts";
import { createDatabase } from "./database.ts";

export const ADMIN_TOKEN = "the-instructors-token-in-tests";

export interface TestServer extends Running {
  url: string;
  adminToken: string;
  /** Empty when the server runs its embedded database. */
  databaseUrl: string;
  /** A client of the API that has the instructor's token. */
  admin: Client;
  /** The environment under which a command reaches this server as the instructor. */
  env: { UMIX_URL: string; UMIX_TOKEN: string };
}

interface ServerOptions extends CommandOptions {
  workers?: number;
  args?: string[];
  /**
   * A folder for the embedded database. Without one, the server uses the PostgreSQL that all tests
   * share.
   */
  data?: string;
}

/**
 * Starts the real `umix serve` on a free port. Its course is new, unless `data` or DATABASE_URL
 * names an existing one.
 */
export async function startServer(options: ServerOptions = {}): Promise<TestServer> {
  const { workers = 1, args = [], data } = options;
  const databaseUrl =
    data === undefined ? (options.env?.DATABASE_URL ?? (await createDatabase())) : "";
  const flags = ["--port=0", `--workers=${workers}`, ...(data ? ["--data", data] : []), ...args];
  const server = start("umix", ["serve", ...flags], {
    ...options,
    env: { UMIX_ADMIN_TOKEN: ADMIN_TOKEN, DATABASE_URL: databaseUrl, ...options.env },
  });
  const [, url = ""] = await server.waitFor(/listening on (\S+)\n/);
  await server.waitFor(/Ctrl-C stops/);
  return {
    ...server,
    url,
    databaseUrl,
    adminToken: ADMIN_TOKEN,
    admin: createClient({ url, token: ADMIN_TOKEN }),
    env: { UMIX_URL: url, UMIX_TOKEN: ADMIN_TOKEN },
  };
}
