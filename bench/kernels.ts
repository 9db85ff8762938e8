import { readdirSync, readFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { samplePath, sampleText } from "../test/support/samples.ts";

export interface Kernel {
  name: string;
  bytes: Buffer;
}

let made = 0;

/**
 * Gives the samples of one verdict in turn, each time with a parameter name and a comment that no
 * other kernel has had, so that no cache can answer.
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

/** The sample at this path in fixtures/samples, each time with a new comment. */
export function copiesOf(sample: string): () => Kernel {
  const text = sampleText(sample);
  return () => ({ name: basename(sample), bytes: Buffer.from(`${text}/* ${++made} */\n`) });
}

/** A class: three in four are right. With `runaways`, one in twenty never ends or never stops growing. */
export function classKernels(count: number, { runaways = false } = {}): Kernel[] {
  const correct = kernelsOf("correct");
  const wrong = kernelsOf("wrong");
  const runaway = kernelsOf("runaway");
  return Array.from({ length: count }, (_, index) => {
    if (runaways && index % 20 === 10) return runaway();
    return index % 4 === 3 ? wrong() : correct();
  });
}
