import { spawnSync } from "node:child_process";
import { readFile, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CLUSTER } from "./layout.ts";

const TIMEOUT_MS = 20_000;

/**
 * Returns a name that goes on PostgreSQL's command line, to identify this folder's server. It is
 * made from the folder's inode, so a copy of the folder has another name and does not stop the
 * original's server.
 */
export async function clusterName(home: string): Promise<string> {
  const { dev, ino } = await stat(join(home, CLUSTER), { bigint: true });
  return `umix-${dev}-${ino}-db`;
}

/** Stops a server that outlived a killed Umix. The caller holds the data folder's lock. */
export async function stopLeftoverServer(home: string): Promise<void> {
  const pidFile = join(home, CLUSTER, "postmaster.pid");
  const pid = Number.parseInt(await readFile(pidFile, "utf8").catch(() => ""));
  const name = await clusterName(home);
  const began = Date.now();
  while (pid > 0 && (await commandLineOf(pid)).includes(name)) {
    signal(pid, "SIGCONT");
    signal(pid, Date.now() - began < TIMEOUT_MS ? "SIGINT" : "SIGQUIT");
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
