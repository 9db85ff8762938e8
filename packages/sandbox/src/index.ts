/**
 * Runs code that nobody has vouched for.
 *
 * Four walls stand between a student's code and the caller. The compiler counts every call and
 * loop, and lets the code name nothing but frozen built-ins and Umix. That code runs in a V8 isolate
 * of its own, with no Node API, which serves one kernel and is then destroyed. And since V8 can take
 * its process down when memory runs out, parsing and isolates live in child processes that hold no
 * credentials, and that bubblewrap confines. What comes back is plain data, and is validated.
 *
 * A fault of the code is a halt in its run. A fault of the sandbox is a thrown SandboxError, and
 * must never become a score.
 *
 * The "light" realm is for students' own code on their own machines: it has `node:vm` in the
 * isolate's place, and so needs no native module.
 */
import type { Runner } from "#umix";
import { confinement } from "./confinement.ts";
import { Pool } from "./pool.ts";
import type { RealmKind } from "./sandbox-process.ts";
import { withSession } from "./session.ts";

export { TOOLCHAIN_MISSING, findLlvm, isToolchainInstalled } from "#compiler-c/installed";
export { confinement } from "./confinement.ts";
export { NativeModuleError } from "./native-module.ts";
export { startProcessEarly } from "./pool.ts";
export { SandboxError } from "./errors.ts";

export interface Sandbox extends Runner {
  /** Ends every process. Sessions that are under way fail. */
  close(): Promise<void>;
}

export function createSandbox(options: { processes: number; realm: RealmKind }): Sandbox {
  // A machine that must confine and cannot is refused here, and not once for each file.
  if (options.realm === "isolate") confinement();
  const pool = new Pool(options.processes, options.realm);
  return {
    withSession: (sessionOptions, use) =>
      pool.withSlot((slot) =>
        withSession((memoryMiB) => slot.process(memoryMiB), sessionOptions, use),
      ),
    close: () => pool.close(),
  };
}
