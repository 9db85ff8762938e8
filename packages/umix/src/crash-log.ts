import type { Position } from "./compilation.ts";

// These are the indexes of the header's four words. The output follows the header.
const SIDE = 0;
const LINE = 1;
const COLUMN = 2;
const OUTPUT_LENGTH = 3;
const HEADER_BYTES = 16;
const SIDES = [null, "kernel", "program"] as const;

/**
 * A run that is killed for using too much memory or CPU time returns no trace. The crash log keeps
 * the run's output and its last source position in a buffer that the sandbox can read afterwards.
 */
export class CrashLog {
  readonly #header: Int32Array;
  readonly #output: Uint16Array;

  constructor(memory: ArrayBufferLike) {
    this.#header = new Int32Array(memory, 0, HEADER_BYTES / 4);
    this.#output = new Uint16Array(memory, HEADER_BYTES);
  }

  /** Returns the size of a buffer that can hold this many characters of output. */
  static bytesFor(characters: number): number {
    return HEADER_BYTES + characters * 2;
  }

  clear(): this {
    this.#header.fill(0);
    return this;
  }

  recordPosition(side: "kernel" | "program", position: Position | null): void {
    if (position === null) return;
    this.#header[SIDE] = side === "kernel" ? 1 : 2;
    this.#header[LINE] = position.line;
    this.#header[COLUMN] = position.column;
  }

  appendOutput(text: string): void {
    const from = this.#header[OUTPUT_LENGTH] ?? 0;
    const count = Math.min(text.length, this.#output.length - from);
    for (let index = 0; index < count; index++) this.#output[from + index] = text.charCodeAt(index);
    this.#header[OUTPUT_LENGTH] = from + count;
  }

  read(): { side: "kernel" | "program" | null; position: Position | null; output: string } {
    const [sideIndex = 0, line = 0, column = 0, printed = 0] = this.#header;
    const side = SIDES[sideIndex] ?? null;
    const units = this.#output.subarray(0, printed);
    const output = Array.from(units, (unit) => String.fromCharCode(unit)).join("");
    return { side, position: side && { line, column }, output };
  }
}
