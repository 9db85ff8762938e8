import { copyFileSync, cpSync } from "node:fs";
import { delimiter, join } from "node:path";
import { installedPath } from "#installation";
import { samplePath } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

/** The PATH of a student's machine: with the system's own Node, and not the one that npm pinned. */
export const SYSTEM_PATH = (process.env.PATH ?? "")
  .split(delimiter)
  .filter((folder) => !folder.includes("node_modules"))
  .join(delimiter);

/** The TypeScript kit, with a sample kernel in the skeleton's place if one is named. */
export function kitFolder(kernel?: string): string {
  const folder = temporaryFolder();
  const filter = (path: string): boolean => !path.endsWith(join("kit", "c"));
  cpSync(installedPath("graders/pa1/kit"), folder, { recursive: true, filter });
  if (kernel) copyFileSync(samplePath(kernel), join(folder, "mykernel1.ts"));
  return folder;
}
