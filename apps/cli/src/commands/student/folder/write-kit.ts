import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { languageOf } from "#umix";
import { Failure } from "../../../failure.ts";
import { kernelsIn } from "./find-kernel.ts";
import { readKitRecord, writeKitRecord, type KitRecord } from "./kit.ts";
import { KERNEL_NAMES } from "./roles.ts";

export type KitChanges = Record<"added" | "updated" | "kept", string[]>;

/** Adds what is missing, and replaces a file only if it is exactly as it was handed out. */
export async function writeKit(folder: string, kit: KitRecord): Promise<KitChanges> {
  const stray = Object.keys(kit.files).find((path) => /^\/|[\\:]|(^|\/)\.\.(\/|$)/.test(path));
  if (stray !== undefined) throw new Failure(`The kit names a file outside its folder: ${stray}`);
  await mkdir(folder, { recursive: true });
  const before = await readKitRecord(folder);
  const kernels = await kernelsIn(folder);
  const changes: KitChanges = { added: [], updated: [], kept: [] };

  for (const [name, text] of Object.entries(kit.files)) {
    const path = join(folder, name);
    const present = await readIfPresent(path);
    if (present === text) continue;
    // A fresh skeleton beside MyKernel1.TS or mycode1.c would be turned in instead of it.
    const rival =
      KERNEL_NAMES.includes(name) && kernels.find((one) => languageOf(one) === kit.language);
    if (present === null && rival) {
      changes.kept.push(rival);
    } else if (present === null || present === before?.files[name]) {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, text, { flag: present === null ? "wx" : "w" });
      changes[present === null ? "added" : "updated"].push(name);
    } else {
      changes.kept.push(name);
    }
  }
  await writeKitRecord(folder, kit);
  return changes;
}

async function readIfPresent(path: string): Promise<string | null> {
  try {
    return await readFile(path, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return null;
    throw error;
  }
}
