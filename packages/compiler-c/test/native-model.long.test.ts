import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installedPath } from "#installation";
import { describeWith } from "../../../test/support/programs.ts";
import { samplePath, sampleText } from "../../../test/support/samples.ts";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { generateProgram } from "./generate-program.ts";
import { kernelOf, programOf, run } from "./run-c.ts";

const FIRST_SEED = Number(process.env.FIRST_SEED ?? 0);
const SEEDS = Number(process.env.SEEDS ?? 16);

/** The wrong ones must be wrong in just the way that they are on a real machine. */
const KERNELS = [
  "pa1/correct/old-style-definition.c",
  "pa1/correct/label-as-value.c",
  "pa1/correct/helper-used-before-declared.c",
  "pa1/correct/struct-copies.c",
  "pa1/correct/later-memcpy.c",
  "pa1/correct/later-local-copies.c",
  "pa1/correct/later-search-by-pid.c",
  "pa1/wrong/pid-in-a-local.c",
  "pa1/wrong/returns-the-target.c",
  "pa1/wrong/returns-the-current-pid.c",
];

function runNatively(text, kernel) {
  const path = join(temporaryFolder(), "program.c");
  writeFileSync(path, text);
  const CFLAGS = kernel.includes("/later-") ? "-DCONTEXT_EDITION" : "";
  const output = execFileSync(
    "bash",
    [installedPath("fixtures/benchmarks/native-umix/run"), path, samplePath(kernel)],
    { env: { ...process.env, CFLAGS, UMIX_SECONDS: "120" }, encoding: "utf8" },
  );
  return output.slice(output.indexOf("\n\n") + 2);
}

describeWith(
  "x86_64-linux-gnu-gcc",
  "generated programs print what they do on the native model",
  () => {
    const images = new Map();
    const seeds = Array.from({ length: SEEDS }, (_, index) => FIRST_SEED + index);

    test.each(seeds)("seed %i", async (seed) => {
      const name = KERNELS[seed % KERNELS.length];
      if (!images.has(name)) images.set(name, await kernelOf(sampleText(name)));
      const text = generateProgram(seed);
      const { output, usage } = run(await programOf(text), { kernel: images.get(name) });
      expect(output).toBe(runNatively(text, name));
      expect(usage.calls).toBeGreaterThan(0);
    });
  },
);
