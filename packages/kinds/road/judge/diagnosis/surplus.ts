import type { Acquisition } from "./events.ts";
import type { RecognisedMistake } from "./mistakes.ts";
import { nameOf } from "./wording.ts";

/**
 * Diagnoses a surplus Signal (one with no matching Wait) that let a Wait succeed when it should
 * have blocked. `acquisitions` are the successful Waits to examine.
 */
export function diagnoseSurplusSignal(
  acquisitions: readonly Acquisition[],
): RecognisedMistake | null {
  const acquisition = acquisitions.findLast(({ surplusSignal }) => surplusSignal !== null);
  if (!acquisition?.surplusSignal) return null;
  const { surplusSignal, semaphore } = acquisition;
  const detail = [
    `At line ${surplusSignal.line}, car ${surplusSignal.pid} signalled ${nameOf(semaphore)} without holding it.`,
    `That semaphore was initialised to ${semaphore.initialValue} on line ${semaphore.line}.`,
    `Because of the extra Signal, car ${acquisition.pid} got past the Wait at line ${acquisition.line} while another car held the semaphore.`,
  ];
  return { id: "signals-too-often", line: surplusSignal.line, detail: detail.join(" ") };
}
