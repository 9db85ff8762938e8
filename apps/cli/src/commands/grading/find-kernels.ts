import { stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import {
  fileNameOf,
  isSource,
  NOT_SOURCE_MESSAGE,
  openArchivesAmong,
  type DownloadFile,
} from "#downloads";
import { kindOfFileName } from "#kinds";
import { hasMain, kindOfSolution, kindByExactFileName } from "#student";
import { escapeLine } from "../../terminal/escape.ts";
import { printToStderr } from "../../terminal/print.ts";
import { configuredZipLimits, fileOnDisk, filesBelow } from "./disk-files.ts";
import { readKernel } from "./read-kernel.ts";

/**
 * This may match anywhere in a file name, because course sites add the student's name and a number
 * to the names of uploaded files.
 */
const KERNEL_NAME = /my(kernel|code)/i;

/**
 * Returns the reason to skip a file, or null if it is to be graded. A file that cannot be
 * identified is graded, unless its folder has a kernel with the expected name. Staff are more
 * likely to notice a score of zero than a note that a file was skipped.
 */
async function reasonToSkip(file: DownloadFile, isBesideKernel: boolean): Promise<string | null> {
  if (file.problem !== undefined) return null;
  if (!isSource(file.path)) return NOT_SOURCE_MESSAGE;
  const name = fileNameOf(file.path);
  if (KERNEL_NAME.test(name) || kindOfFileName(name)) return null;
  const source = (await readKernel(file).catch(() => null))?.source;
  if (source?.ok && kindOfSolution(source.file)) return null;
  if (source?.ok && hasMain(source.file)) return "It is a user program.";
  return isBesideKernel
    ? "It does not look like a kernel, and another file in its folder is the kernel."
    : null;
}

async function filesAt(path: string): Promise<DownloadFile[]> {
  const isFolder = (await stat(path).catch(() => null))?.isDirectory() ?? false;
  const files = isFolder
    ? (await filesBelow(path, true)).map((file) => ({ ...file, path: join(path, file.path) }))
    : [await fileOnDisk(path)];
  return openArchivesAmong(files, configuredZipLimits());
}

/**
 * Finds the kernels in files, folders and archives, and prints a note for each file that it skips.
 * A file that the user named directly is never skipped.
 */
export async function findKernels(paths: readonly string[]): Promise<DownloadFile[]> {
  const kernels: DownloadFile[] = [];
  const seen = new Set<string>();
  for (const path of paths) {
    const files = (await filesAt(path)).filter((file) => !seen.has(resolve(file.path)));
    const exactlyNamed = files.filter((file) => kindByExactFileName(fileNameOf(file.path)));
    const foldersWithKernel = new Set(exactlyNamed.map((file) => dirname(file.path)));
    for (const file of files) {
      seen.add(resolve(file.path));
      const reason =
        file.path === path
          ? null
          : await reasonToSkip(file, foldersWithKernel.has(dirname(file.path)));
      if (reason === null) kernels.push(file);
      else printToStderr(escapeLine(`Skipped ${file.path}: ${reason}`));
    }
  }
  return kernels;
}
