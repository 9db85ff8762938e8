import { type Client, createClient } from "#protocol";
import { type CommandOptions, type Running, start } from "./commands.ts";
import { createDatabase } from "./database.ts";

export const ADMIN_TOKEN = "the-instructors-token-in-tests";

export interface TestServer extends Running {
  url: string;
  adminToken: string;
  /** Empty when the server runs its embedded database. */
  databaseUrl: string;
  /** The API, as the instructor. */
  admin: Client;
  /** Makes a command the instructor's. */
  env: { UMIX_URL: string; UMIX_TOKEN: string };
}

interface ServerOptions extends CommandOptions {
  workers?: number;
  args?: string[];
  /** A folder for the embedded database. Without one, a database of the test run's is used. */
  data?: string;
}

/** The real `umix serve` on a free port, with a new course unless told of an existing one. */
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
