import { readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { KINDS, kindsNumbered } from "#kinds";
import { isSameText } from "#student";
import { fileNameIn, languageOf, type Kind } from "#umix";
import { Failure } from "../../../failure.ts";
import { printWarning } from "../../../terminal/print.ts";
import { closestName } from "./closest-name.ts";
import { bundledKit, readKitRecord } from "./kit.ts";
import { namesIn } from "./load-source.ts";

/** In any letter case, the exact spelling first. */
export async function kernelsIn(folder: string, kind: Kind): Promise<string[]> {
  const names = await namesIn(folder);
  return kind.fileNames.flatMap((wanted) => [
    ...names.filter((name) => name === wanted),
    ...names.filter((name) => name !== wanted && name.toLowerCase() === wanted),
  ]);
}

/**
 * The kernels in the current folder that could be meant: those that the student has edited, the
 * latest first, or else one skeleton. If there is none, the failure names the likely slip.
 */
export async function candidateKernels(kind: Kind): Promise<[string, ...string[]]> {
  const kernels = await kernelsIn(".", kind);
  const record = await readKitRecord(".", kind);
  const skeleton = kernels.find((name) => languageOf(name) === record?.language) ?? kernels[0];
  if (skeleton === undefined) {
    const wanted = (record && fileNameIn(kind, record.language)) ?? kind.fileNames[0];
    throw new Failure(`There is no ${wanted} in ${process.cwd()}.`, await likelySlip(kind));
  }
  if (kernels.length === 1) return [skeleton];

  const edited: { name: string; savedAt: number }[] = [];
  for (const name of kernels) {
    const text = await readFile(name, "utf8");
    // The record has only the language that was fetched last.
    const kits = [record, await bundledKit(kind, languageOf(name))];
    if (kits.some((kit) => isSameText(text, kit?.files[name]))) continue;
    edited.push({ name, savedAt: (await stat(name)).mtimeMs });
  }
  edited.sort((one, other) => other.savedAt - one.savedAt);
  const [latest = skeleton, ...others] = edited.map(({ name }) => name);
  return [latest, ...others];
}

/** For running and testing, where a wrong guess costs nothing. */
async function findKernel(kind: Kind): Promise<string> {
  const [kernel] = await candidateKernels(kind);
  await warnOfOtherKernels(kernel, kind);
  return kernel;
}

/** One for each kind that has its work in this folder. */
export async function findKernels(first: Kind): Promise<{ kind: Kind; path: string }[]> {
  const found = [];
  for (const kind of kindsNumbered(first.number)) {
    if ((await kernelsIn(".", kind)).length > 0) found.push({ kind, path: await findKernel(kind) });
  }
  return found.length > 0 ? found : [{ kind: first, path: await findKernel(first) }];
}

export async function warnOfOtherKernels(chosen: string, kind: Kind): Promise<void> {
  const kernels = await kernelsIn(".", kind);
  if (kernels.length > 1)
    printWarning(`This folder has ${kernels.join(" and ")}. Using ${chosen}.`);
}

async function likelySlip(kind: Kind): Promise<string> {
  const names = await namesIn(".");
  for (const wanted of kind.fileNames) {
    const found = closestName(wanted, names);
    if (found === null) continue;
    const right = /\.c\b/i.test(found) ? wanted.replace(/ts$/, "c") : wanted;
    const digit = /\d(?=\.)/.exec(right)?.[0];
    return `There is ${found}. Rename it to ${right}${digit ? `, with the digit ${digit} before the dot` : ""}.`;
  }
  for (const other of KINDS.filter(({ number }) => number !== kind.number)) {
    const [found] = await kernelsIn(".", other);
    if (found) return `There is ${found}, which turninprogram${other.number} turns in.`;
  }
  for (const folder of [kind.grader, "..", join("..", kind.grader)]) {
    const [found] = await kernelsIn(folder, kind);
    if (found)
      return `This looks like the wrong folder: there is ${join(folder, found)}. Run cd ${folder} first.`;
  }
  return `Go to the folder that holds your work, or run getprogram${kind.number} to start.`;
}
