/** The programs that a student's kernel is tested with. */
import { basename, dirname, join } from "node:path";
import { isToolchainInstalled } from "#compiler-c/installed";
import { readSource } from "#compiler/source";
import { languageOf, type Kind, type SourceFile } from "#umix";
import { asFailure } from "../../../failure.ts";
import { printWarning } from "../../../terminal/print.ts";
import { bundledKit, readKitRecord } from "./kit.ts";
import { loadSource, namesIn } from "./load-source.ts";
import { isProgram, isSourceName } from "./roles.ts";

/** A stray C file does not keep a kernel in TypeScript from being tested. */
export async function programsBeside(kernelPath: string, limit?: number): Promise<SourceFile[]> {
  const folder = dirname(kernelPath);
  const skipC = languageOf(kernelPath) !== "c" && !isToolchainInstalled();
  const programs: SourceFile[] = [];
  for (const name of (await namesIn(folder)).filter(isSourceName)) {
    if (skipC && languageOf(name) === "c") continue;
    try {
      const file = await loadSource(join(folder, name), limit);
      if (isProgram(file)) programs.push(file);
    } catch (error) {
      printWarning(`Skipping ${asFailure(error).message}`);
    }
  }
  return programs;
}

/** The exercises as they were handed out, which is how the server runs them. */
export async function exercisesFor(kernelPath: string, kind: Kind): Promise<SourceFile[]> {
  const language = languageOf(kernelPath);
  const record = await readKitRecord(dirname(kernelPath), kind);
  const { files } = record?.language === language ? record : await bundledKit(kind, language);
  return Object.entries(files).flatMap(([name, text]) => {
    const source = readSource(join(dirname(kernelPath), name), Buffer.from(text));
    return isSourceName(name) && source.ok && isProgram(source.file) ? source.file : [];
  });
}

/** Students are told to change the exercises, so a changed one is run in both forms. */
export async function programsToTest(
  kernelPath: string,
  kind: Kind,
  limit?: number,
): Promise<SourceFile[]> {
  const own = await programsBeside(kernelPath, limit);
  const originals = (await exercisesFor(kernelPath, kind)).flatMap((exercise) => {
    const copy = own.find((program) => program.name === exercise.name);
    if (copy?.text === exercise.text) return [];
    return copy ? { ...exercise, name: `original ${basename(exercise.name)}` } : exercise;
  });
  return [...own, ...originals];
}
