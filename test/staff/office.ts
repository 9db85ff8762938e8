import { parse } from "csv-parse/sync";
import { expect, vi } from "vitest";
import { run } from "../support/commands.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

export const recordsOf = (csv) => parse(csv, { columns: true });

/** Returns functions that run `umix` in `folder`, as the instructor whose settings are in `env`. */
export function staffCommands(env, folder: string) {
  /** `words` is split at spaces. Each of `more` is one argument. */
  const attempt = (words, ...more) =>
    run("umix", [...words.split(" "), ...more], { cwd: folder, env });

  async function umix(words, ...more) {
    const { status, stdout, stderr } = await attempt(words, ...more);
    expect(status, `umix ${words}: ${stderr}`).toBe(0);
    return stdout;
  }

  async function json(words, ...more) {
    const lines = (await umix(words, ...more, "--json")).split("\n");
    return lines.filter(Boolean).map((line) => JSON.parse(line));
  }

  return { attempt, umix, json };
}

/** Starts a server with a new course, and gives its instructor a shell in an empty folder. */
export async function openOffice(serverOptions) {
  const server = await startServer(serverOptions);
  const folder = temporaryFolder();

  async function untilGraded() {
    const outstanding = async () => {
      const { queue } = await server.admin.getOperations();
      return queue.waiting + queue.waitingRegrades + queue.running;
    };
    await vi.waitUntil(async () => (await outstanding()) === 0, {
      timeout: 100_000,
      interval: 100,
    });
  }

  return { server, folder, untilGraded, ...staffCommands(server.env, folder) };
}
