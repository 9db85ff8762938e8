import { copyFileSync, cpSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { installedPath } from "#installation";
import { startProgram } from "../support/commands.ts";
import { samplePath } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

/** The PATH of a student's machine: with the system's own Node, and not the one that npm pinned. */
export const SYSTEM_PATH = (process.env.PATH ?? "")
  .split(delimiter)
  .filter((folder) => !folder.includes("node_modules"))
  .join(delimiter);

/** Installs the students' package with npm, from a path or a URL. Returns the folder that it is in. */
export async function installTools(source: string): Promise<string> {
  const prefix = temporaryFolder();
  const flags = [
    "--global",
    "--allow-remote=all",
    "--noproxy=127.0.0.1",
    "--no-audit",
    "--no-update-notifier",
  ];
  const env = { HOME: prefix, PATH: SYSTEM_PATH };
  const { status, stderr } = await startProgram(
    "npm",
    ["install", ...flags, "--prefix", prefix, source],
    { cwd: prefix, env },
  ).ended;
  if (status !== 0) throw new Error(stderr);
  return prefix;
}

/** Returns a copy of the installed tools that has clang beside it. */
export function withClang(tools: string): string {
  const copy = temporaryFolder();
  cpSync(tools, copy, { recursive: true, verbatimSymlinks: true });
  symlinkSync(installedPath("node_modules/@yowasp"), join(copy, "lib/node_modules/@yowasp"));
  return copy;
}

/** Returns a new home folder and a shell in it, which has only these tools and the system's programs. */
export function newMachine(tools: string, settings = {}) {
  const home = temporaryFolder();
  const PATH = join(tools, "bin") + delimiter + SYSTEM_PATH;
  const env = { HOME: home, PATH, NODE_PATH: undefined, ...settings };

  /** `folder` is a path in the home folder. */
  const type = (folder: string, line: string, input?: string) =>
    startProgram("sh", ["-c", line], { cwd: join(home, folder), env, input }).ended;

  /** Returns what the command printed, and throws if it failed. */
  async function succeed(folder: string, line: string): Promise<string> {
    const { status, stdout, stderr } = await type(folder, line);
    if (status !== 0) throw new Error(`${line} ended with status ${status}:\n${stdout}${stderr}`);
    return stdout;
  }

  const write = (sample: string, path: string) =>
    copyFileSync(samplePath(sample), join(home, path));
  return { home, type, succeed, write };
}

/** The TypeScript kit, with a sample kernel in the skeleton's place if one is named. */
export function kitFolder(kernel?: string): string {
  const folder = temporaryFolder();
  const filter = (path: string): boolean => !path.endsWith(join("kit", "c"));
  cpSync(installedPath("graders/pa1/kit"), folder, { recursive: true, filter });
  if (kernel) copyFileSync(samplePath(kernel), join(folder, "mykernel1.ts"));
  return folder;
}
