import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installedPath } from "#installation";
import { describeWith } from "../../../test/support/programs.ts";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { generateProgram } from "./generate-program.ts";
import { fixture, kernelOf, programOf, run } from "./run-c.ts";

const FIRST_SEED = Number(process.env.FIRST_SEED ?? 0);
const SEEDS = Number(process.env.SEEDS ?? 16);

/** The wrong ones must be wrong in just the way that they are on a real machine. */
const KERNELS = [
  "correct/old-style-definition.c",
  "correct/label-as-value.c",
  "correct/helper-used-before-declared.c",
  "correct/struct-copies.c",
  "correct/later-memcpy.c",
  "correct/later-local-copies.c",
  "correct/later-search-by-pid.c",
  "wrong/pid-in-a-local.c",
  "wrong/returns-the-target.c",
  "wrong/returns-the-current-pid.c",
];

function runNatively(text, kernel) {
  const path = join(temporaryFolder(), "program.c");
  writeFileSync(path, text);
  const CFLAGS = kernel.includes("/later-") ? "-DCONTEXT_EDITION" : "";
  const output = execFileSync(
    "bash",
    [installedPath("fixtures/native-umix/run"), path, installedPath("fixtures/kernels", kernel)],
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
      if (!images.has(name)) images.set(name, await kernelOf(fixture(`kernels/${name}`)));
      const text = generateProgram(seed);
      const { output, usage } = run(await programOf(text), { kernel: images.get(name) });
      expect(output).toBe(runNatively(text, name));
      expect(usage.calls).toBeGreaterThan(0);
    });
  },
);
