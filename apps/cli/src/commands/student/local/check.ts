import type { Runner, SourceFile } from "#umix";
import { escapeLine } from "../../../terminal/escape.ts";
import { print } from "../../../terminal/print.ts";
import { findKernel } from "../folder/find-kernel.ts";
import { loadSource } from "../folder/load-source.ts";
import { programsBeside } from "../folder/programs.ts";
import { roleOf } from "../folder/roles.ts";
import { reportErrors, reportWarnings } from "./compile-errors.ts";
import type { ChosenLimits } from "./limit-option.ts";
import { withRunner, type Realm } from "./runner.ts";

export interface CheckOptions {
  limit?: ChosenLimits;
}

export async function check(realm: Realm, paths: string[], { limit }: CheckOptions): Promise<void> {
  const load = (path: string): Promise<SourceFile> => loadSource(path, limit?.sourceBytes);
  const files = await Promise.all(paths.map(load));
  if (paths.length === 0) {
    const kernelPath = await findKernel();
    files.push(await load(kernelPath), ...(await programsBeside(kernelPath, limit?.sourceBytes)));
  }
  // The sandbox compiles a program in order to run it, so the run is cut short.
  await withRunner(realm, { ...limit, stepsPerRun: 1 }, async (runner) => {
    for (const file of files) {
      if (await compiles(runner, file)) print(`${escapeLine(file.name)} compiles.`);
    }
  });
}

async function compiles(runner: Runner, file: SourceFile): Promise<boolean> {
  const kernel = roleOf(file) === "kernel" ? file : null;
  const result = await runner.withSession({ kernel, allowBuiltinSwitch: true }, (session) => {
    reportWarnings(file, session.facts?.warnings);
    return session.run(kernel ? [] : [{ program: { kind: "file", file } }]);
  });
  const outcome = result.status === "done" ? result.value[0] : result;
  if (outcome?.status === "rejected") reportErrors(file, outcome.errors);
  return outcome?.status !== "rejected";
}
