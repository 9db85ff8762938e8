import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { readSource } from "#compiler/source";
import { GraderError, MANIFEST_FILE, parseGrader, parseManifest, programPathsOf } from "#grading";
import type { Grader, GraderFiles } from "#grading";
import { installedPath } from "#installation";

const VERSION_DIGITS = 16;

export function bundledGraderFolder(): string {
  return installedPath("graders", "pa1");
}

/** The same text however an editor saved it, so that line endings do not make a new version. */
function cleanText(path: string, bytes: Uint8Array): string {
  const source = readSource(path, bytes);
  if (!source.ok) throw new GraderError([`${path}: ${source.error.message}`]);
  return source.file.text;
}

async function readText(folder: string, path: string): Promise<string> {
  try {
    return cleanText(path, await readFile(join(folder, path)));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ENOENT" && code !== "ENOTDIR" && code !== "EISDIR") throw error;
    throw new GraderError([`There is no file ${join(folder, path)}.`]);
  }
}

/** Reads the manifest and the programs that it names, and nothing else in the folder. */
export async function readGraderFolder(folder: string): Promise<GraderFiles> {
  const manifest = await readText(folder, MANIFEST_FILE);
  const files: GraderFiles = { [MANIFEST_FILE]: manifest };
  for (const path of programPathsOf(parseManifest(manifest))) {
    files[path] = await readText(folder, path);
  }
  return files;
}

/** Checks the manifest, and runs nothing. Keep the result: what is prepared for it is cached. */
export function loadGrader(files: GraderFiles): Grader {
  const cleaned: GraderFiles = {};
  const clean = (path: string): void => {
    const text = files[path];
    if (text !== undefined) cleaned[path] = cleanText(path, Buffer.from(text));
  };
  clean(MANIFEST_FILE);
  programPathsOf(parseManifest(cleaned[MANIFEST_FILE])).forEach(clean);
  const grader = parseGrader(cleaned);
  const digest = createHash("sha256").update(JSON.stringify(grader.files)).digest("hex");
  return { ...grader, version: digest.slice(0, VERSION_DIGITS) };
}
