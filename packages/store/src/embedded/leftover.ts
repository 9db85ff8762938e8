import { spawnSync } from "node:child_process";
import { readFile, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CLUSTER_FOLDER } from "./layout.ts";

const SIGQUIT_AFTER_MS = 20_000;

/**
 * Returns a name for PostgreSQL's command line that identifies the server of the data in
 * `postgresFolder`. It is made from the cluster folder's inode, so that Umix Grader, when it is
 * started on a copy of the data, does not mistake the original's server for a leftover and stop it.
 */
export async function clusterName(postgresFolder: string): Promise<string> {
  const { dev, ino } = await stat(join(postgresFolder, CLUSTER_FOLDER), { bigint: true });
  return `umix-${dev}-${ino}-db`;
}

/**
 * Stops a PostgreSQL server that was left running when Umix Grader's process was killed. The caller
 * must hold the data folder's lock.
 */
export async function stopLeftoverServer(postgresFolder: string): Promise<void> {
  const pidFile = join(postgresFolder, CLUSTER_FOLDER, "postmaster.pid");
  const pid = Number.parseInt(await readFile(pidFile, "utf8").catch(() => ""));
  const name = await clusterName(postgresFolder);
  const began = Date.now();
  while (pid > 0 && (await commandLineOf(pid)).includes(name)) {
    signal(pid, "SIGCONT");
    signal(pid, Date.now() - began < SIGQUIT_AFTER_MS ? "SIGINT" : "SIGQUIT");
    await sleep(100);
  }
  // The pid file is removed, because another program may have that pid by now, and PostgreSQL would
  // mistake it for a running server.
  await rm(pidFile, { force: true });
}

async function commandLineOf(pid: number): Promise<string> {
  if (process.platform === "linux") return readFile(`/proc/${pid}/cmdline`, "utf8").catch(() => "");
  return spawnSync("ps", ["-ww", "-o", "args=", "-p", String(pid)], { encoding: "utf8" }).stdout;
}

function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
  }
}
