import type { Halt } from "./halt.ts";
import type { Run } from "./run.ts";
import { eventsOf } from "./trace.ts";
import { shorten } from "./values.ts";

export const BANNER = "Umix (User-Mode Unix), simulated\n\n";

/**
 * Each piece of debug output counts as at least this many characters, so that the limit also bounds
 * the number of empty pieces.
 */
const MIN_CHARGE_PER_DEBUG_PIECE = 16;

/** Returns the halt's message, followed by its file and position if it has them. */
export function describeHalt({ message, file, position }: Halt): string {
  if (file === null) return message;
  return `${message} (${file}${position ? `:${position.line}:${position.column}` : ""})`;
}

export function haltOutput(halt: Halt): string {
  if (halt.cause === "normal") return "\nSystem exiting (normal)\n";
  // The message of a Panic or of a deadlock is printed without a position.
  const message = ["panic", "deadlock"].includes(halt.cause) ? halt.message : describeHalt(halt);
  return `\nKernel Panic! ${message}\n\nSystem exiting (abnormal)\n`;
}

/** Returns all that Umix prints in a run, after the banner. */
export function outputOf({ trace, halt }: Pick<Run, "trace" | "halt">): string {
  let output = "";
  for (const event of eventsOf(trace)) if (event.kind === "print") output += event.text;
  return output + haltOutput(halt);
}

/** Counts a run's output against its limit, and stores its debug output. */
export class OutputLimiter {
  readonly debugPieces: Run["debugOutput"] = [];
  readonly #limit: number;
  #bytes = 0;
  #debugLength = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /**
   * Adds the text's size to the bytes printed, and returns whether the total is still within the
   * limit.
   */
  countWithinLimit(text: string): boolean {
    this.#bytes += utf8Length(text);
    return this.#bytes <= this.#limit;
  }

  /**
   * Keeps a piece of debug output. Past the limit it is dropped, because debug output must never
   * halt a run. `at` is the number of trace events that came before the piece.
   */
  addDebug(text: () => string, at: number, kernelEventsBefore: number): void {
    if (this.#debugLength > this.#limit) return;
    const piece = shorten(text(), this.#limit);
    this.#debugLength += Math.max(piece.length, MIN_CHARGE_PER_DEBUG_PIECE);
    this.debugPieces.push({ at, kernelEventsBefore, text: piece });
  }
}

function utf8Length(text: string): number {
  let bytes = text.length;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const isSurrogate = unit >= 0xd800 && unit < 0xe000;
    if (unit >= 0x80) bytes += unit < 0x800 || isSurrogate ? 1 : 2;
  }
  return bytes;
}
