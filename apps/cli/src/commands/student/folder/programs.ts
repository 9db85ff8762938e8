/** Finds the programs with which `umix test` tests a student's kernel. */
import { dirname, join } from "node:path";
import { isClangInstalled } from "#compiler-c/installed";
import { readSource } from "#compiler/source";
import { isProgram, isSourceName, withOriginalExercises } from "#student";
import { languageOf, type Kind, type SourceFile } from "#umix";
import { asFailure } from "../../../failure.ts";
import { printWarning } from "../../../terminal/print.ts";
import { bundledKitRecord, readKitRecord } from "./kit.ts";
import { loadSource, namesIn } from "./load-source.ts";

/**
 * Loads the programs in the kernel's folder. Programs in C are skipped if the kernel is in
 * TypeScript and the C compiler is not installed.
 */
export async function programsBeside(
  kernelPath: string,
  maxSourceBytes?: number,
): Promise<SourceFile[]> {
  const folder = dirname(kernelPath);
  const skipC = languageOf(kernelPath) !== "c" && !isClangInstalled();
  const programs: SourceFile[] = [];
  for (const name of (await namesIn(folder)).filter(isSourceName)) {
    if (skipC && languageOf(name) === "c") continue;
    try {
      const file = await loadSource(join(folder, name), maxSourceBytes);
      if (isProgram(file)) programs.push(file);
    } catch (error) {
      printWarning(`Skipping ${asFailure(error).message}`);
    }
  }
  return programs;
}

/**
 * Returns the exercises (the sample programs among the starter files) as they were handed out,
 * without the student's edits, because the server runs them in that form.
 */
export async function exercisesFor(kernelPath: string, kind: Kind): Promise<SourceFile[]> {
  const language = languageOf(kernelPath);
  const record = await readKitRecord(dirname(kernelPath), kind);
  const { files } = record?.language === language ? record : await bundledKitRecord(kind, language);
  return Object.entries(files).flatMap(([name, text]) => {
    const source = readSource(join(dirname(kernelPath), name), Buffer.from(text));
    return isSourceName(name) && source.ok && isProgram(source.file) ? source.file : [];
  });
}

/**
 * Returns the programs in the kernel's folder, and the original of each exercise that the student
 * has changed or deleted.
 */
export async function programsToTest(
  kernelPath: string,
  kind: Kind,
  maxSourceBytes?: number,
): Promise<SourceFile[]> {
  return withOriginalExercises(
    await programsBeside(kernelPath, maxSourceBytes),
    await exercisesFor(kernelPath, kind),
  );
}
