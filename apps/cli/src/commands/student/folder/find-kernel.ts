import { readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { KINDS, kindsOfAssignmentNumber } from "#kinds";
import { isSameText } from "#student";
import { fileNameIn, languageOf, type Kind } from "#umix";
import { Failure } from "../../../failure.ts";
import { printWarning } from "../../../terminal/print.ts";
import { closestName } from "./closest-name.ts";
import { bundledKitRecord, readKitRecord } from "./kit.ts";
import { namesIn } from "./load-source.ts";

/**
 * Lists the files in `folder` that have one of the kind's file names, ignoring case. An exact match
 * comes before a match in another case.
 */
export async function kernelsIn(folder: string, kind: Kind): Promise<string[]> {
  const names = await namesIn(folder);
  return kind.fileNames.flatMap((wanted) => [
    ...names.filter((name) => name === wanted),
    ...names.filter((name) => name !== wanted && name.toLowerCase() === wanted),
  ]);
}

/**
 * Returns the kernels in the current folder that the student has edited, most recently saved first.
 * If none has been edited, it returns one skeleton. If there is no kernel at all, it throws with a
 * hint at the likely mistake.
 */
export async function candidateKernels(kind: Kind): Promise<[string, ...string[]]> {
  const kernels = await kernelsIn(".", kind);
  const record = await readKitRecord(".", kind);
  const skeleton = kernels.find((name) => languageOf(name) === record?.language) ?? kernels[0];
  if (skeleton === undefined) {
    const wanted = (record && fileNameIn(kind, record.language)) ?? kind.fileNames[0];
    throw new Failure(
      `There is no ${wanted} in ${process.cwd()}.`,
      await hintForMissingKernel(kind),
    );
  }
  if (kernels.length === 1) return [skeleton];

  const edited: { name: string; savedAt: number }[] = [];
  for (const name of kernels) {
    const text = await readFile(name, "utf8");
    // The folder's saved copy of the starter files (`record`) covers one language only, so the file
    // is also compared with the starter file that ships with this program.
    const kits = [record, await bundledKitRecord(kind, languageOf(name))];
    if (kits.some((kit) => isSameText(text, kit?.files[name]))) continue;
    edited.push({ name, savedAt: (await stat(name)).mtimeMs });
  }
  edited.sort((one, other) => other.savedAt - one.savedAt);
  const [latest = skeleton, ...others] = edited.map(({ name }) => name);
  return [latest, ...others];
}

/**
 * Picks the most recently edited kernel without asking. That is safe for running and testing, but
 * not for turning in.
 */
async function findKernel(kind: Kind): Promise<string> {
  const [kernel] = await candidateKernels(kind);
  await warnOfOtherKernels(kernel, kind);
  return kernel;
}

/**
 * Returns a kernel for each part of the assignment that has a file in this folder. Assignment 3 has
 * two parts.
 */
export async function findKernels(firstPart: Kind): Promise<{ kind: Kind; path: string }[]> {
  const found = [];
  for (const kind of kindsOfAssignmentNumber(firstPart.number)) {
    if ((await kernelsIn(".", kind)).length > 0) found.push({ kind, path: await findKernel(kind) });
  }
  return found.length > 0 ? found : [{ kind: firstPart, path: await findKernel(firstPart) }];
}

export async function warnOfOtherKernels(chosen: string, kind: Kind): Promise<void> {
  const kernels = await kernelsIn(".", kind);
  if (kernels.length > 1)
    printWarning(`This folder has ${kernels.join(" and ")}. Using ${chosen}.`);
}

async function hintForMissingKernel(kind: Kind): Promise<string> {
  const names = await namesIn(".");
  for (const wanted of kind.fileNames) {
    const found = closestName(wanted, names);
    if (found === null) continue;
    const correctName = /\.c\b/i.test(found) ? wanted.replace(/ts$/, "c") : wanted;
    const digit = /\d(?=\.)/.exec(correctName)?.[0];
    return `This folder has a file with a similar name, ${found}. Rename it to ${correctName}${digit ? `, with the digit ${digit} before the dot` : ""}.`;
  }
  for (const other of KINDS.filter(({ number }) => number !== kind.number)) {
    const [found] = await kernelsIn(".", other);
    if (found)
      return `This folder has ${found}, which is for assignment ${other.number}. To turn that in, run turninprogram${other.number}.`;
  }
  for (const folder of [kind.grader, "..", join("..", kind.grader)]) {
    const [found] = await kernelsIn(folder, kind);
    if (found)
      return `This looks like the wrong folder: there is ${join(folder, found)}. Run cd ${folder} first.`;
  }
  return `Go to the folder that holds your work, or run getprogram${kind.number} to start.`;
}
