/** Checks that this machine can load isolated-vm, the sandbox's one native module. */
import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { installedPath } from "#installation";

/** Node's arguments for loading the module and doing nothing else. */
export const LOAD_CHECK_ARGUMENTS = ["--eval", 'require("isolated-vm")'];

/**
 * This is thrown if isolated-vm does not load, in which case no student's code can be run on this
 * machine.
 */
export class NativeModuleError extends Error {
  override readonly name = "NativeModuleError";
}

/**
 * Loads isolated-vm in a child process outside the bubblewrap sandbox, and throws a
 * NativeModuleError if that fails.
 */
export function assertNativeModuleLoads(): void {
  const options = { cwd: installedPath(), env: {}, encoding: "utf8" } as const;
  const outcome = spawnSync(process.execPath, LOAD_CHECK_ARGUMENTS, options);
  if (outcome.status !== 0) throw new NativeModuleError(explainLoadFailure(outcome));
}

/** Returns the line of a failed program's error output that gives the reason. */
export function failureReasonOf({ error, stderr, status }: SpawnSyncReturns<string>): string {
  if (error !== undefined) return error.message;
  const line = stderr.split("\n").find((text) => /^(bwrap|\w*error)\b/i.test(text));
  return line ?? `status ${status}`;
}

export function explainLoadFailure(outcome: SpawnSyncReturns<string>): string {
  const version = /version `((?:GLIBCXX|CXXABI|GLIBC)_[\d.]+)' not found/.exec(outcome.stderr)?.[1];
  if (version === undefined) {
    return `Students' code cannot be run, because isolated-vm does not load (${failureReasonOf(outcome)}). Install Umix Grader again on this machine.`;
  }
  const library = version.startsWith("GLIBC_") ? "glibc" : "libstdc++";
  return `Students' code cannot be run, because this system's ${library} is too old: isolated-vm needs ${version}. Use Debian 12, Ubuntu 22.04, RHEL 10 or anything later, if need be in a container.`;
}
