import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { readFile, readdir } from "node:fs/promises";
import { basename, join } from "node:path";
import { readSource } from "#compiler/source";
import {
  GraderError,
  KIT_FOLDER,
  KIT_TEXT_FOLDER,
  MANIFEST_FILE,
  buildKit,
  parseGrader,
  parseManifest,
  programPathsOf,
  requireStrictJson,
} from "#grading";
import type { Grader, GraderFiles, GradingTerms } from "#grading";
import { installedPath } from "#installation";
import { DEFAULT_KIND } from "#kinds";
import { JUDGES } from "#kinds/judges";
import type { Kit } from "#protocol";
import { STRAY_INDEX, type Kind } from "#umix";

const VERSION_DIGITS = 16;
/** The files that operating systems, editors and tools leave in a folder. */
const IGNORED_NAMES = /^(\.DS_Store|\._.*|Thumbs\.db|\.git|node_modules|.*~|.*\.swp)$/;

export function bundledGraderFolder(name: string = DEFAULT_KIND.grader): string {
  return installedPath("graders", name);
}

export async function loadBundledGrader(name?: string): Promise<Grader> {
  return loadGrader(await readGraderFolder(bundledGraderFolder(name)));
}

/**
 * Decodes a file and normalises its line endings, so that the editor that saved it does not affect
 * the grader's version.
 */
function cleanText(path: string, bytes: Uint8Array): string {
  // The manifest's encoding is not guessed, because a wrong guess would garble the test names that
  // students read.
  const isUtf16 = bytes[0] === 0xff || bytes[0] === 0xfe;
  if (path === MANIFEST_FILE && !isUtf16 && !isUtf8(bytes)) {
    throw new GraderError([`${path} is not encoded in UTF-8. Save it as UTF-8.`]);
  }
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

/**
 * Reads the files of the kit, which students download. They are not normalised, because a Makefile,
 * for example, needs its tabs.
 */
async function readKit(folder: string, path: string): Promise<GraderFiles> {
  const files: GraderFiles = {};
  for (const entry of await readdir(join(folder, path), { withFileTypes: true })) {
    const inner = `${path}/${entry.name}`;
    if (IGNORED_NAMES.test(entry.name)) continue;
    if (entry.isDirectory()) Object.assign(files, await readKit(folder, inner));
    else files[inner] = await readFile(join(folder, inner), "utf8");
  }
  return files;
}

/** Reads the manifest, the programs that it names and the kit, and nothing else in the folder. */
export async function readGraderFolder(folder: string): Promise<GraderFiles> {
  if (statSync(folder, { throwIfNoEntry: false })?.isFile()) {
    throw new GraderError([`${folder} is a file. Name the folder that holds ${MANIFEST_FILE}.`]);
  }
  const manifest = await readText(folder, MANIFEST_FILE);
  requireStrictJson(manifest);
  const files: GraderFiles = { [MANIFEST_FILE]: manifest };
  for (const part of [KIT_FOLDER, KIT_TEXT_FOLDER]) {
    if (existsSync(join(folder, part))) Object.assign(files, await readKit(folder, part));
  }
  for (const path of programPathsOf(parseManifest(manifest, JUDGES).manifest)) {
    files[path] = await readText(folder, path);
  }
  return files;
}

/**
 * Parses and checks a grader's files, without running any test. Callers should keep the result,
 * because the engine caches the prepared tests for each Grader object.
 */
export function loadGrader(files: GraderFiles): Grader {
  const cleaned = { ...files };
  const clean = (path: string): void => {
    const text = files[path];
    if (text !== undefined) cleaned[path] = cleanText(path, Buffer.from(text));
  };
  clean(MANIFEST_FILE);
  programPathsOf(parseManifest(cleaned[MANIFEST_FILE], JUDGES).manifest).forEach(clean);
  const grader = parseGrader(cleaned, JUDGES);
  const binary = Object.entries(grader.files).filter(([, text]) => /[\0\ufffd\p{Cs}]/u.test(text));
  if (binary.length > 0)
    throw new GraderError(binary.map(([path]) => `${path} is not text in UTF-8.`));
  return { ...grader, version: versionOf(grader.files) };
}

/**
 * Returns the rules and limits (`GradingTerms`) that are hashed into the kit's version. The field
 * `watches` is left out if it lists only the test for out-of-bounds indexes. Release 1.1.0 had that
 * test but no such field, and its kits must keep their versions.
 */
function versionedPartOf(terms: GradingTerms): GradingTerms {
  const hasOtherWatch = Object.keys(terms.watches ?? {}).some((name) => name !== STRAY_INDEX);
  return hasOtherWatch ? terms : { ...terms, watches: undefined };
}

/** Returns the kit, which is the part of a grader that students may download. */
export function kitOf(graderFiles: GraderFiles): Kit {
  const parsed = parseManifest(graderFiles[MANIFEST_FILE], JUDGES);
  const entries = [...buildKit({ ...parsed, files: graderFiles })].sort(([one], [other]) =>
    one < other ? -1 : 1,
  );
  const terms = { ...parsed.terms };
  return {
    version: versionOf([entries, versionedPartOf(terms)]),
    files: Object.fromEntries(entries),
    terms,
  };
}

/**
 * Returns the starter code, which is the text of each of the grader's files that is named like a
 * file that students turn in, such as mykernel1.ts.
 */
export function starterCodeIn(graderFiles: GraderFiles, { fileNames }: Kind): string[] {
  return Object.entries(graderFiles).flatMap(([path, text]) =>
    fileNames.includes(basename(path)) ? text : [],
  );
}

function versionOf(content: object): string {
  return createHash("sha256")
    .update(JSON.stringify(content))
    .digest("hex")
    .slice(0, VERSION_DIGITS);
}
