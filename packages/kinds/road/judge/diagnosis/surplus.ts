import type { Take } from "./acts.ts";
import type { Found } from "./mistakes.ts";
import { nameOf } from "./wording.ts";

/**
 * Diagnoses a surplus Signal (one with no matching Wait) that let a Wait succeed when it should
 * have blocked. `acquisitions` are the successful Waits to examine.
 */
export function diagnoseSurplusSignal(takes: readonly Take[]): Found | null {
  const take = takes.findLast(({ surplus }) => surplus !== null);
  if (!take?.surplus) return null;
  const { surplus, semaphore } = take;
  const detail = [
    `At line ${surplus.line}, car ${surplus.pid} signalled ${nameOf(semaphore)} without holding it.`,
    `That semaphore was initialised to ${semaphore.start} on line ${semaphore.line}.`,
    `Because of the extra Signal, car ${take.pid} got past the Wait at line ${take.line} while another car held the semaphore.`,
  ];
  return { id: "signals-too-often", line: surplus.line, detail: detail.join(" ") };
}
