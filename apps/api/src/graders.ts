import type { Grader, GraderFiles } from "#engine";
import type { Kit } from "#protocol";
import type { NewGraderVersion } from "#store";
import { createHash } from "node:crypto";

const KIT_FOLDER = "kit/";

/** The only part of a grader that students may have. */
export function kitOf(graderFiles: GraderFiles): Kit {
  const entries = Object.entries(graderFiles)
    .filter(([path]) => path.startsWith(KIT_FOLDER))
    .map(([path, text]): [string, string] => [path.slice(KIT_FOLDER.length), text])
    .sort(([one], [other]) => (one < other ? -1 : 1));
  const version = createHash("sha256").update(JSON.stringify(entries)).digest("hex").slice(0, 12);
  return { version, files: Object.fromEntries(entries) };
}

export function storedFormOf({ version, name, title, maxScore, files }: Grader): NewGraderVersion {
  return { version, name, title, maxScore, files, kitVersion: kitOf(files).version };
}
