import { readdirSync, readFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { samplePath, sampleText } from "../test/support/samples.ts";

export interface Kernel {
  name: string;
  bytes: Buffer;
}

let made = 0;

/**
 * Returns a function that returns the samples of one verdict in rotation. Each kernel gets a unique
 * parameter name and a unique comment, so that no cache can hold its result.
 */
export function kernelsOf(
  verdict: string,
  ending = ".ts",
  samples = samplePath("pa1"),
): () => Kernel {
  const folder = join(samples, verdict);
  const texts = readdirSync(folder)
    .filter((name) => extname(name) === ending)
    .map((name) => readFileSync(`${folder}/${name}`, "utf8"));
  let turn = 0;
  return () => {
    const text = (texts[turn++ % texts.length] as string).replaceAll(/\bp\b/g, `p_${++made}`);
    return { name: `mykernel1${ending}`, bytes: Buffer.from(`${text}/* ${made} */\n`) };
  };
}

/**
 * Returns a function that returns a copy of the sample at this path. Each copy gets a unique
 * comment, so that no cache can hold its result.
 */
export function copiesOf(sample: string): () => Kernel {
  const text = sampleText(sample);
  return () => ({ name: basename(sample), bytes: Buffer.from(`${text}/* ${++made} */\n`) });
}

/**
 * Returns the kernels of an imagined class, of which three in four are right. With `runaways`, one
 * in twenty loops for ever or takes ever more memory.
 */
export function classKernels(count: number, { runaways = false } = {}): Kernel[] {
  const correct = kernelsOf("correct");
  const wrong = kernelsOf("wrong");
  const runaway = kernelsOf("runaway");
  return Array.from({ length: count }, (_, index) => {
    if (runaways && index % 20 === 10) return runaway();
    return index % 4 === 3 ? wrong() : correct();
  });
}
