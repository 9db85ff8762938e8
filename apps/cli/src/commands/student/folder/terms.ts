import { dirname } from "node:path";
import { termsSchema, type Terms } from "#grading/student";
import { printWarning } from "../../../terminal/print.ts";
import { readKitRecord } from "./kit.ts";

/** The rules and limits that came with the kit in the kernel's folder. */
export async function termsFor(kernelPath: string): Promise<Terms | undefined> {
  const record = await readKitRecord(dirname(kernelPath));
  const { data } = termsSchema.safeParse(record?.terms ?? {});
  if (data === undefined) {
    printWarning("These tools are too old for your course's rules, and apply the usual ones.");
  }
  return data;
}
