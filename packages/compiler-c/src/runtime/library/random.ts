const LONG_LAG = 31;
const SHORT_LAG = 3;
const WARM_UP = 310;

/** The additive generator of glibc's `rand`, so that a program prints what it would on Linux. */
export class GlibcRandom {
  #seed = 1;
  /**
   * The last LONG_LAG words that were generated, oldest first. The list is empty until the first
   * call of `next`.
   */
  #words: number[] = [];

  get hasStarted(): boolean {
    return this.#words.length > 0;
  }

  /** The generator's whole state, which determines all its future numbers. */
  get state(): number[] {
    return [this.#seed, ...this.#words];
  }

  seed(seed: number): void {
    this.#seed = seed || 1;
    this.#words = [];
  }

  next(): number {
    if (this.#words.length === 0) this.#warmUp();
    const word = ((this.#words.shift() ?? 0) + (this.#words.at(-SHORT_LAG) ?? 0)) | 0;
    this.#words.push(word);
    return word >>> 1;
  }

  copy(): GlibcRandom {
    const random = new GlibcRandom();
    random.#seed = this.#seed;
    random.#words = [...this.#words];
    return random;
  }

  #warmUp(): void {
    const MODULUS = 2 ** 31 - 1;
    const words = [this.#seed];
    while (words.length < LONG_LAG) {
      words.push((((16_807 * (words.at(-1) ?? 0)) % MODULUS) + MODULUS) % MODULUS);
    }
    this.#words = [...words.slice(SHORT_LAG), ...words.slice(0, SHORT_LAG)];
    for (let count = 0; count < WARM_UP; count++) this.next();
  }
}
