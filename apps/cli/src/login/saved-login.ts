/** Reads and writes the logins that `umix login` saves, in a file that only its owner can read. */
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import * as z from "zod";
import { Failure } from "../failure.ts";

export interface Login {
  url: string;
  token: string;
  /**
   * True if the token came from the browser login, in which the user approves a code that `umix
   * login` prints.
   */
  device?: true;
}

const loginSchema = z.object({
  url: z.string(),
  token: z.string(),
  device: z.literal(true).optional(),
});

/**
 * The latest login's fields are at the top level, because older tools keep only one login and read
 * it from there.
 */
const fileSchema = loginSchema.extend({
  version: z.literal(1),
  earlier: z.array(loginSchema).default([]),
});

export function loginPath(): string {
  const { XDG_CONFIG_HOME, APPDATA } = process.env;
  const windowsFolder = process.platform === "win32" ? APPDATA : undefined;
  return join(XDG_CONFIG_HOME || windowsFolder || join(homedir(), ".config"), "umix", "login.json");
}

/** Returns the saved logins, one for each server, with the latest first. */
export async function readSavedLogins(): Promise<Login[]> {
  try {
    const file = fileSchema.parse(JSON.parse(await readFile(loginPath(), "utf8")));
    return [loginSchema.parse(file), ...file.earlier];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
    throw new Failure(`The login saved in ${loginPath()} cannot be read.`, "Run umix login again.");
  }
}

/**
 * Saves the logins, latest first, or deletes the file if there are none. It writes a new file with
 * mode 0600 and renames it, because the existing file may be readable by others.
 */
export async function saveLogins([latest, ...earlier]: readonly Login[]): Promise<void> {
  const path = loginPath();
  if (latest === undefined) return rm(path, { force: true });
  const temporaryPath = `${path}.${process.pid}`;
  const text = JSON.stringify({ version: 1, ...latest, earlier });
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await writeFile(temporaryPath, `${text}\n`, { mode: 0o600 });
  await rename(temporaryPath, path);
}
