export class OutputTooLarge extends Error {}

/**
 * Collects clang's stdout or stderr. clang writes a few bytes at a time, so appending must be
 * cheap.
 */
export class OutputStream {
  readonly #limit: number;
  #buffer = new Uint8Array(16 * 1024);
  #length = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get bytes(): Uint8Array {
    return this.#buffer.subarray(0, this.#length);
  }

  append(from: Uint8Array, start: number, count: number): number {
    const end = this.#length + count;
    if (end > this.#limit) throw new OutputTooLarge();
    if (end > this.#buffer.length) {
      const larger = new Uint8Array(2 * end);
      larger.set(this.bytes);
      this.#buffer = larger;
    }
    for (let at = 0; at < count; at++) this.#buffer[this.#length + at] = from[start + at] ?? 0;
    this.#length = end;
    return count;
  }
}
