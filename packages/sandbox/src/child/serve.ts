import type { Clang } from "#compiler-c";
import type { FileRole, SourceFile } from "#umix";
import { messageOf } from "../errors.ts";
import type { Heartbeat } from "../heartbeat.ts";
import type { SandboxRequest } from "../requests.ts";
import { compileTimeLimitSeconds, compileTimeoutError } from "./compile-limit.ts";
import { prepareToCompile } from "./compile.ts";
import { cpuMilliseconds, withinCpuTime } from "./cpu-time.ts";
import type { Compiled, CompileOptions, Host } from "./host.ts";
import { Responder } from "./responder.ts";

/**
 * How often this process tells its parent that it is still working. A heartbeat also reports the
 * progress of the model checker, so heartbeats are frequent enough to animate a progress bar.
 */
const HEARTBEAT_MILLISECONDS = 200;

async function loadClang(): Promise<Clang> {
  return (await import("#compiler-c/installed")).installedClang;
}

async function compileFile(
  file: SourceFile,
  role: FileRole,
  options: CompileOptions,
): Promise<Compiled> {
  const runCompiler = await prepareToCompile(file, role, options, loadClang);
  const seconds = compileTimeLimitSeconds(file);
  return withinCpuTime(seconds * 1000, runCompiler) ?? compileTimeoutError(seconds);
}

/** Handles the parent's requests until the parent is gone. */
export function serve(createRealm: Host["createRealm"]): void {
  const responder = new Responder({
    compileFile,
    createRealm,
    newMemory: (bytes) => new SharedArrayBuffer(bytes),
    cpuMilliseconds,
  });

  function sendHeartbeat(): void {
    const heartbeat: Heartbeat = { status: "working", search: responder.searchProgress() };
    process.send?.(heartbeat, () => undefined);
  }

  process.on("message", (request: SandboxRequest) => {
    const heartbeat = setInterval(sendHeartbeat, HEARTBEAT_MILLISECONDS);
    void responder
      .handle(request)
      .finally(() => clearInterval(heartbeat))
      .catch((error: unknown) => ({ status: "failed", message: messageOf(error) }) as const)
      .then((reply) => reply && process.send?.(reply, () => undefined));
  });
  // The process kills itself when its parent is gone, because `process.exit` would wait for a
  // running isolate.
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  // Ctrl-C and service managers signal the whole process group. This process ignores those signals,
  // so that the parent decides when work stops.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);
}
