import type { Take } from "./acts.ts";
import type { Found } from "./mistakes.ts";
import { withStart } from "./wording.ts";

/** Blames the Signal too many, if one of these Waits would have blocked without it. */
export function surplusBehind(takes: readonly Take[]): Found | null {
  const take = takes.findLast(({ surplus }) => surplus !== null);
  if (!take?.surplus) return null;
  const { surplus, semaphore } = take;
  const detail = [
    `At line ${surplus.line}, car ${surplus.pid} signalled ${withStart(semaphore)}, without holding it.`,
    `That is why car ${take.pid} could pass it at line ${take.line}, while another car held it.`,
  ];
  return { id: "signals-too-often", line: surplus.line, detail: detail.join(" ") };
}
