import { dirname } from "node:path";
import { checkFile, kindOfSolution } from "#student";
import type { SourceFile } from "#umix";
import { escapeLine } from "../../../terminal/escape.ts";
import { print } from "../../../terminal/print.ts";
import { findKernels } from "../folder/find-kernel.ts";
import { detectKindFromFolders } from "../folder/kind.ts";
import { loadSource } from "../folder/load-source.ts";
import { programsBeside } from "../folder/programs.ts";
import { reportErrors, reportWarnings } from "./compile-errors.ts";
import type { LimitOverrides } from "./limit-option.ts";
import { withRunner, type RealmType } from "./runner.ts";

export interface CheckFlags {
  limit?: LimitOverrides;
}

export async function check(
  realm: RealmType,
  paths: string[],
  { limit }: CheckFlags,
): Promise<void> {
  const load = (path: string): Promise<SourceFile> => loadSource(path, limit?.sourceBytes);
  const files = await Promise.all(paths.map(load));
  if (paths.length === 0) {
    const kernels = await findKernels(await detectKindFromFolders("."));
    files.push(...(await Promise.all(kernels.map(({ path }) => load(path)))));
    files.push(...(await programsBeside(kernels[0]?.path ?? "", limit?.sourceBytes)));
  }
  const kind =
    files.map(kindOfSolution).find(Boolean) ??
    (await detectKindFromFolders(dirname(paths[0] ?? "."), "."));
  await withRunner(realm, limit, async (runner) => {
    for (const file of files) {
      const { errors, warnings } = await checkFile(runner, file, kind);
      reportWarnings(file, warnings);
      if (errors.length > 0) reportErrors(file, errors);
      else print(`${escapeLine(file.name)} compiles.`);
    }
  });
}
