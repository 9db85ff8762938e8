import type { Dirent } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { withoutComments } from "#grading";
import { readKernel } from "./read-kernel.ts";

const SOURCE_NAME = /(?<!\.d)\.(ts|c)$/i;
/** Course sites add the student's name and a number to a file's name. */
const KERNEL_NAME = /my(kernel|code)/i;
const NEVER_SEARCHED = /^(\.|node_modules$|__MACOSX$)/;

/**
 * When in doubt a file is graded, since a verdict of zero is seen and a file passed over is not.
 * Only user programs, and what lies beside a kernel that has its proper name, are left out.
 */
async function couldBeKernel(path: string, besideNamedKernel: boolean): Promise<boolean> {
  const source = (await readKernel(path).catch(() => null))?.source;
  if (!source?.ok) return !besideNamedKernel;
  const code = withoutComments(source.file.text);
  return /\bMySwitchContext\b/.test(code) || !(besideNamedKernel || /\bMain\b/.test(code));
}

async function kernelsIn(folder: string): Promise<string[]> {
  const entries = (await readdir(folder, { withFileTypes: true }))
    .filter(({ name }) => !NEVER_SEARCHED.test(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const isSource = (entry: Dirent): boolean =>
    (entry.isFile() || entry.isSymbolicLink()) && SOURCE_NAME.test(entry.name);
  const isNamedKernel = (entry: Dirent): boolean => isSource(entry) && KERNEL_NAME.test(entry.name);
  const hasNamedKernel = entries.some(isNamedKernel);

  const kernels: string[] = [];
  for (const entry of entries) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) kernels.push(...(await kernelsIn(path)));
    else if (isNamedKernel(entry)) kernels.push(path);
    else if (isSource(entry) && (await couldBeKernel(path, hasNamedKernel))) kernels.push(path);
  }
  return kernels;
}

/** A path that is no folder is taken as it is, so that a missing file gets its own error. */
export async function findKernels(paths: readonly string[]): Promise<string[]> {
  const found = new Map<string, string>();
  for (const path of paths) {
    const isFolder = (await stat(path).catch(() => null))?.isDirectory() ?? false;
    for (const file of isFolder ? await kernelsIn(path) : [path]) found.set(resolve(file), file);
  }
  return [...found.values()];
}
