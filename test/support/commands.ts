import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { installedPath } from "#installation";
import { temporaryFolder } from "./temporary-folder.ts";

type CommandName = "umix" | "getprogram1" | "turninprogram1";

export interface CommandOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string;
  /** The root of the installation whose command is run. The default is this checkout. */
  root?: string;
}

export interface CommandResult {
  /** The exit status, or null if a signal ended the command. */
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface Running {
  process: ChildProcess;
  /** What the command has printed so far. */
  output: Omit<CommandResult, "status">;
  ended: Promise<CommandResult>;
  /** Resolves once either stream has shown `pattern`, and rejects if the command ends first. */
  waitFor(pattern: RegExp): Promise<RegExpExecArray>;
  stop(signal?: NodeJS.Signals): Promise<CommandResult>;
}

/**
 * Returns this process's environment without the developer's own settings, which must not reach a
 * command under test.
 */
function cleanEnvironment(): NodeJS.ProcessEnv {
  const own = /^(UMIX_|DATABASE_URL$|REDIS_URL$|XDG_CONFIG_HOME$|FORCE_COLOR$|npm_)/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !own.test(name)));
}

/** Starts any program, in a process group of its own, as a shell would. */
export function startProgram(file: string, args: string[], options: CommandOptions = {}): Running {
  const env = { ...cleanEnvironment(), ...options.env };
  const child = spawn(file, args, { cwd: options.cwd, env, detached: true });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text: string) => (output[name] += text));
  }
  child.stdin.on("error", () => undefined).end(options.input);
  const ended = once(child, "close").then(() => ({ status: child.exitCode, ...output }));

  function waitFor(pattern: RegExp): Promise<RegExpExecArray> {
    return new Promise((resolve, reject) => {
      function look(): void {
        const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
        if (match === null) return;
        for (const stream of [child.stdout, child.stderr]) stream.off("data", look);
        resolve(match);
      }
      for (const stream of [child.stdout, child.stderr]) stream.on("data", look);
      look();
      const tooSoon = (): void => reject(new Error(`Ended before ${pattern}:\n${output.stderr}`));
      ended.then(tooSoon, reject);
    });
  }

  function stop(signal: NodeJS.Signals = "SIGTERM"): Promise<CommandResult> {
    child.kill(signal);
    return ended;
  }

  return { process: child, output, ended, waitFor, stop };
}

/**
 * Starts one of our real commands. Its home and its folder are new unless `options` names them.
 * A server or a worker searches for no causes unless it is told to, since each search takes seconds.
 */
export function start(name: CommandName, args: string[], options: CommandOptions = {}): Running {
  const home = temporaryFolder();
  const script = join(options.root ?? installedPath(), `bin/${name}.js`);
  return startProgram(process.execPath, [script, ...args], {
    cwd: home,
    ...options,
    env: { HOME: home, UMIX_FIND_CAUSES: "off", ...options.env },
  });
}

export function run(
  name: CommandName,
  args: string[],
  options?: CommandOptions,
): Promise<CommandResult> {
  return start(name, args, options).ended;
}
