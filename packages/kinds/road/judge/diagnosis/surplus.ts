import type { Take } from "./acts.ts";
import type { Found } from "./mistakes.ts";
import { describeWithStartValue } from "./wording.ts";

/**
 * A Take records a car getting past a Wait on a semaphore. A surplus Signal is one that matches no
 * Wait. This reports a surplus Signal if one of `takes` would have blocked without it.
 */
export function diagnoseSurplusSignal(takes: readonly Take[]): Found | null {
  const take = takes.findLast(({ surplus }) => surplus !== null);
  if (!take?.surplus) return null;
  const { surplus, semaphore } = take;
  const detail = [
    `At line ${surplus.line}, car ${surplus.pid} signalled ${describeWithStartValue(semaphore)}, without holding it.`,
    `Because of that extra Signal, car ${take.pid} passed the Wait at line ${take.line} while another car held the semaphore.`,
  ];
  return { id: "signals-too-often", line: surplus.line, detail: detail.join(" ") };
}
