import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installedPath } from "#installation";
import { kindOfBundledGrader } from "#kinds";
import { samplePath } from "../test/support/samples.ts";
import { temporaryFolder } from "../test/support/temporary-folder.ts";

const NATIVE_UMIX = installedPath("fixtures/benchmarks/native-umix");
const BANNER_LINES = 2;

/**
 * Returns the milliseconds that gcc and a judge written in C take to grade a file of a later
 * assignment.
 */
export function measureNativeJudge(grader: string, path: string): number {
  const began = performance.now();
  const { status, stderr } = spawnSync("bash", [
    join(NATIVE_UMIX, kindOfBundledGrader(grader)?.name ?? "", "judge"),
    path,
  ]);
  if (status !== 0 && status !== 1)
    throw new Error(`The native judge failed: ${stderr.toString()}`);
  return performance.now() - began;
}

/**
 * Returns the milliseconds that it takes to grade a C kernel without this project: gcc links the
 * kernel with each of the kit's six exercises, and diff compares their output. This needs gcc on
 * x86-64.
 */
export function measureBaseline(): number {
  const folder = temporaryFolder();
  const programs = [..."abcdef"].map((letter) => {
    const program = join(folder, `pa1${letter}.c`);
    copyFileSync(installedPath(`graders/pa1/kit/c/pa1${letter}.c`), program);
    const output = execFileSync(join(NATIVE_UMIX, "run"), [program], { encoding: "utf8" });
    writeFileSync(program.replace(/c$/, "out"), output.split("\n").slice(BANNER_LINES).join("\n"));
    return program;
  });
  const kernel = samplePath("pa1/correct/old-style-definition.c");
  return Number(execFileSync(join(NATIVE_UMIX, "baseline"), [kernel, ...programs]).toString());
}
