/** Right context switches that are so large that V8 would take long to optimise them. */
import { kernelWith } from "./samples.ts";

function lines(count: number, lineAt: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => lineAt(index)).join("\n");
}

export const WITH_LONG_SWITCH = kernelWith(
  `switch (p + 2990) { ${lines(3000, (index) => `case ${index}: from = ${index}; break;`)} }`,
);

export const WITH_MANY_DPRINTFS = kernelWith(lines(4000, () => 'kernel.DPrintf("%d\\n", p);'));
