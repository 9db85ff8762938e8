import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { languageOf } from "#umix";
import { Failure } from "../../../failure.ts";
import { printWarning } from "../../../terminal/print.ts";
import { closestName } from "./closest-name.ts";
import { DEFAULT_ASSIGNMENT, readKitRecord, type KitRecord } from "./kit.ts";
import { namesIn } from "./load-source.ts";
import { KERNEL_NAMES } from "./roles.ts";

/** In any letter case, the exact spelling first. */
export async function kernelsIn(folder: string): Promise<string[]> {
  const names = await namesIn(folder);
  return KERNEL_NAMES.flatMap((wanted) => [
    ...names.filter((name) => name === wanted),
    ...names.filter((name) => name !== wanted && name.toLowerCase() === wanted),
  ]);
}

/** The kernel in the current folder. If there is none, the failure names the likely slip. */
export async function findKernel(): Promise<string> {
  const kernels = await kernelsIn(".");
  const record = await readKitRecord(".");
  const kernel = kernels.length > 1 && record ? await likeliest(kernels, record) : kernels[0];
  if (kernel === undefined) {
    const wanted = record?.language === "c" ? "mykernel1.c" : "mykernel1.ts";
    throw new Failure(`There is no ${wanted} in ${process.cwd()}.`, await likelySlip());
  }
  if (kernels.length > 1)
    printWarning(`This folder has ${kernels.join(" and ")}. Using ${kernel}.`);
  return kernel;
}

/** The student's work before an untouched skeleton, and then the kit's language before another. */
async function likeliest(kernels: string[], kit: KitRecord): Promise<string | undefined> {
  const texts = await Promise.all(kernels.map((name) => readFile(name, "utf8")));
  const changed = kernels.filter((name, index) => texts[index] !== kit.files[name]);
  return changed.find((name) => languageOf(name) === kit.language) ?? changed[0] ?? kernels[0];
}

async function likelySlip(): Promise<string> {
  const names = await namesIn(".");
  for (const wanted of KERNEL_NAMES) {
    const found = closestName(wanted, names);
    if (found === null) continue;
    const right = /\.c\b/i.test(found) ? wanted.replace(/ts$/, "c") : wanted;
    return `There is ${found}. Rename it to ${right}, with the digit 1 before the dot.`;
  }
  for (const folder of [DEFAULT_ASSIGNMENT, "..", join("..", DEFAULT_ASSIGNMENT)]) {
    const [found] = await kernelsIn(folder);
    if (found)
      return `This looks like the wrong folder: there is ${join(folder, found)}. Run cd ${folder} first.`;
  }
  return "Go to the folder that holds your work, or run getprogram1 to start.";
}
