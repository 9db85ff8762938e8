/** Starting and killing a sandbox process. */
import { fork, type ChildProcess, type ForkOptions } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { getPriority } from "node:os";
import { join } from "node:path";
import { installedPath } from "#installation";
import { CONFINED_ROOT } from "./confinement.ts";

export interface Launched {
  child: ChildProcess;
  kill: () => void;
}

const OPTIONS: ForkOptions = {
  // The child inherits no secrets, and has the same time zone and locale on every machine.
  env: { TZ: "UTC", LC_ALL: "en_US.UTF-8", MALLOC_ARENA_MAX: "2" },
  serialization: "advanced",
  stdio: ["ignore", "ignore", "pipe", "ipc"],
};

/**
 * Starts a sandbox process. `script` is relative to Umix Grader's installation directory, and
 * `flags` are Node's options. `confiner` is the bubblewrap command line that isolates the process,
 * or null to run without bubblewrap.
 */
export function launch(script: string, flags: string[], confiner: string[] | null): Launched {
  if (confiner === null) {
    const child = fork(installedPath(script), { ...OPTIONS, execArgv: flags });
    return { child, kill: () => void child.kill("SIGKILL") };
  }
  const [bwrap, ...args] = confiner;
  const child = fork(join(CONFINED_ROOT, script), {
    ...OPTIONS,
    execPath: bwrap,
    execArgv: [...args, process.execPath, ...flags],
    // The child gets its own Unix session (setsid), so it cannot signal the parent's process group
    // and Ctrl-C does not end it.
    detached: true,
  });
  passOnNiceness(child);
  return { child, kill: () => killGroup(child) };
}

/**
 * Gives the child's Unix session the niceness of this process. With autogrouping, Linux shares the
 * CPU equally among sessions and ignores the niceness of the processes in them.
 */
function passOnNiceness({ pid }: ChildProcess): void {
  if (pid === undefined || getPriority() <= 0) return;
  writeFile(`/proc/${pid}/autogroup`, String(getPriority())).catch(() => undefined);
}

/**
 * Kills bubblewrap's whole process group. If only bubblewrap were killed while it was still setting
 * up its child, the child would survive.
 */
function killGroup({ pid, exitCode, signalCode }: ChildProcess): void {
  if (pid !== undefined && exitCode === null && signalCode === null) process.kill(-pid, "SIGKILL");
}
