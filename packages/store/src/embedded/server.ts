import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Cluster } from "./cluster.ts";
import { CLUSTER_FOLDER, embeddedUrl, PORT_FILE } from "./layout.ts";
import { clusterName, stopLeftoverServer } from "./leftover.ts";

/**
 * A start may need several attempts. The backends of a killed server keep its shared memory until
 * they notice that it has died, and a new server cannot start until then.
 */
const START_ATTEMPTS = 8;
const RETRY_MS = 500;

export interface EmbeddedPostgres {
  url: string;
  stop(): Promise<void>;
}

interface Options {
  /**
   * Tests pass false, which turns fsync off. That is faster, but a power cut can then lose data.
   */
  durable?: boolean;
  /**
   * This is called when the server has died, or has failed to restart. Attempts to restart it
   * continue regardless.
   */
  onError?: (error: Error) => void;
}

/**
 * Runs the data folder's PostgreSQL on the loopback address until `stop` is called. The caller must
 * hold the folder's lock.
 */
export async function startEmbeddedPostgres(
  dataFolder: string,
  { durable = true, onError }: Options = {},
): Promise<EmbeddedPostgres> {
  const cluster = await Cluster.open(dataFolder, durable);
  await stopLeftoverServer(cluster.home);
  const port = await choosePort(cluster);
  let server = await startServer(cluster, port, durable);
  let stopping = false;
  let restart = Promise.resolve();

  async function startAgain(): Promise<void> {
    onError?.(await cluster.errorWithLogTail("The embedded database stopped."));
    while (!stopping) {
      try {
        server = await startServer(cluster, port, durable);
        return watch();
      } catch (error) {
        onError?.(error as Error);
        await sleep(RETRY_MS);
      }
    }
  }

  function watch(): void {
    server.once("exit", () => {
      if (!stopping) restart = startAgain();
    });
  }

  watch();
  return {
    url: await embeddedUrl(cluster.home, port),
    async stop() {
      stopping = true;
      await restart;
      // SIGINT is PostgreSQL's fast shutdown, which does not wait for clients to leave.
      if (server.kill("SIGINT")) await once(server, "exit");
    },
  };
}

/**
 * Reuses the last port if it is free, so that workers on this machine can reconnect after a
 * restart.
 */
async function choosePort(cluster: Cluster): Promise<number> {
  const last = Number(await readFile(join(cluster.home, PORT_FILE), "utf8").catch(() => 0));
  const port = await tryPort(last).catch(() => tryPort(0));
  if (port !== last) await cluster.write(PORT_FILE, String(port));
  return port;
}

async function tryPort(wanted: number): Promise<number> {
  const listener = createServer((socket) => socket.destroy()).listen(wanted, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address() as AddressInfo;
  await once(listener.close(), "close");
  return port;
}

async function startServer(
  cluster: Cluster,
  port: number,
  durable: boolean,
): Promise<ChildProcess> {
  const settings = {
    cluster_name: await clusterName(cluster.home),
    listen_addresses: "127.0.0.1",
    port,
    unix_socket_directories: "",
    max_connections: 200,
    jit: "off",
    log_checkpoints: "off",
    fsync: durable ? "on" : "off",
  };
  const args = Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
  for (let attempt = 0; attempt < START_ATTEMPTS; attempt++) {
    await stopLeftoverServer(cluster.home);
    const server = cluster.run("postgres", ["-D", cluster.pathFor(CLUSTER_FOLDER), ...args]);
    await once(server, "spawn");
    startWatchdog(server);
    if (await waitUntilReady(cluster, server)) return server;
    await sleep(RETRY_MS);
  }
  throw await cluster.errorWithLogTail("The embedded database did not start.");
}

/**
 * Polls the pid file's status line, as pg_ctl does. Returns true once the server is ready, or false
 * if it exits. There is no timeout, because recovery after a crash can be slow.
 */
async function waitUntilReady(cluster: Cluster, server: ChildProcess): Promise<boolean> {
  const pidFile = join(cluster.home, CLUSTER_FOLDER, "postmaster.pid");
  for (;;) {
    const lines = (await readFile(pidFile, "utf8").catch(() => "")).split("\n");
    if (server.exitCode !== null || server.signalCode !== null) return false;
    if (lines[7]?.trim() === "ready") return true;
    await sleep(20);
  }
}

/**
 * Starts a shell that waits for its own standard input to close, and then stops PostgreSQL. That
 * input is a pipe from this process, so it closes even if this process is killed.
 */
function startWatchdog(server: ChildProcess): void {
  const watchdog = spawn("/bin/sh", ["-c", `read _; kill -INT ${server.pid}`], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  server.once("exit", () => watchdog.kill("SIGKILL"));
}
