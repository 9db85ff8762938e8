/**
 * Runs untrusted code.
 *
 * Four layers protect the caller from a student's code:
 * 1. The compiler counts every call and loop, and lets the code refer only to frozen built-ins and
 *    Umix.
 * 2. The code runs in a V8 isolate with no Node API, which serves one kernel and is then destroyed.
 * 3. The compilers and the isolates run in child processes that hold no credentials, because V8 can
 *    crash its process when memory runs out. A child replies with plain data, which is validated.
 * 4. Bubblewrap confines those processes.
 *
 * A fault of the student's code halts its run. A fault of the sandbox throws a SandboxError, and
 * must never become a score.
 *
 * The option `realm` selects where the code runs. "isolate" is described above. "light" uses
 * `node:vm` instead, so it needs no native module, and is for students' own code on their own
 * machines.
 */
import type { Runner } from "#umix";
import { detectConfinement } from "./confinement.ts";
import { Pool } from "./pool.ts";
import type { RealmKind } from "./sandbox-process.ts";
import { withSession } from "./session.ts";

export { CLANG_MISSING_MESSAGE, findClangBinary, isClangInstalled } from "#compiler-c/installed";
export { detectConfinement } from "./confinement.ts";
export { NativeModuleError } from "./native-module.ts";
export { startProcessEarly } from "./pool.ts";
export { SandboxError } from "./errors.ts";

export interface Sandbox extends Runner {
  /** Ends every process. Sessions that are under way fail. */
  close(): Promise<void>;
}

export function createSandbox(options: { processes: number; realm: RealmKind }): Sandbox {
  // If confinement is required and does not work, this throws now instead of at every file.
  if (options.realm === "isolate") detectConfinement();
  const pool = new Pool(options.processes, options.realm);
  return {
    withSession: (sessionOptions, use) =>
      pool.withSlot((slot) =>
        withSession((memoryMiB) => slot.ensureProcess(memoryMiB), sessionOptions, use),
      ),
    close: () => pool.close(),
  };
}
