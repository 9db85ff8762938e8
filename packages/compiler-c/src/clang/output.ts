export class OutputTooLarge extends Error {}

/** One of clang's output streams. It writes a few bytes at a time, so appending must be cheap. */
export class Output {
  readonly #limit: number;
  #buffer = Buffer.alloc(16 * 1024);
  #length = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get bytes(): Buffer {
    return this.#buffer.subarray(0, this.#length);
  }

  append(from: Uint8Array, start: number, count: number): number {
    const end = this.#length + count;
    if (end > this.#limit) throw new OutputTooLarge();
    if (end > this.#buffer.length) this.#buffer = Buffer.concat([this.bytes], 2 * end);
    for (let at = 0; at < count; at++) this.#buffer[this.#length + at] = from[start + at] ?? 0;
    this.#length = end;
    return count;
  }
}
