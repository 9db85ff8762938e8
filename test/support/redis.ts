import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { freePort } from "./free-port.ts";

export interface TestRedis {
  url: string;
  /** Kills Redis. It saves nothing, so `start` brings it back empty, on the same port. */
  stop(): Promise<void>;
  start(): Promise<void>;
}

export async function startRedis(): Promise<TestRedis> {
  const port = await freePort();
  let server: ChildProcess;
  async function start() {
    const args = ["--bind", "127.0.0.1", "--port", String(port), "--save", ""];
    server = spawn("redis-server", args, { cwd: tmpdir(), stdio: ["ignore", "pipe", "inherit"] });
    let log = "";
    await new Promise<void>((resolve, reject) => {
      server.stdout?.on("data", (chunk) => {
        log += chunk;
        if (log.includes("Ready to accept connections")) resolve();
      });
      server.on("error", reject).on("exit", () => reject(new Error(log)));
    });
  }
  async function stop() {
    if (server.kill("SIGKILL")) await once(server, "exit");
  }
  await start();
  return { url: `redis://127.0.0.1:${port}`, start, stop };
}
