import type { SearchBudget } from "./budget.ts";

const INITIAL_CAPACITY = 64;

/**
 * A set of integer vectors of one length, which gives them ids from 0. The model checker stores its
 * states as such vectors. Whole vectors are compared, so a hash collision never merges two states.
 */
export class VectorSet {
  size = 0;
  readonly #width: number;
  readonly #memoryBudget: SearchBudget;
  #vectors: Int32Array;
  /**
   * A hash table with open addressing, at most half full. A slot holds a vector's id plus 1, or 0
   * if it is empty.
   */
  #slots: Int32Array;

  /** The bytes that the set grows by are charged to `memoryBudget`. */
  constructor(width: number, memoryBudget: SearchBudget) {
    this.#width = width;
    this.#memoryBudget = memoryBudget;
    this.#vectors = new Int32Array(INITIAL_CAPACITY * width);
    this.#slots = new Int32Array(2 * INITIAL_CAPACITY);
  }

  /** Adds the vector if it is new, and returns its id. */
  add(vector: Int32Array): number {
    if (2 * this.size === this.#slots.length) this.#grow();
    const slot = this.#slotOf(vector, 0);
    const known = this.#slots[slot] as number;
    if (known > 0) return known - 1;
    this.#vectors.set(vector, this.size * this.#width);
    this.size++;
    this.#slots[slot] = this.size;
    return this.size - 1;
  }

  copyVector(id: number, destination: Int32Array): void {
    const vectors = this.#vectors;
    const width = this.#width;
    for (let index = 0; index < width; index++)
      destination[index] = vectors[id * width + index] as number;
  }

  /** Returns the slot of the vector that begins at `start`, or the empty one where it belongs. */
  #slotOf(words: Int32Array, start: number): number {
    const vectors = this.#vectors;
    const slots = this.#slots;
    const width = this.#width;
    let hash = 0;
    for (let index = 0; index < width; index++) {
      hash = Math.imul(hash ^ (words[start + index] as number), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const known = slots[slot] as number;
      if (known === 0) return slot;
      const offset = (known - 1) * width;
      let index = 0;
      while (index < width && vectors[offset + index] === words[start + index]) index++;
      if (index === width) return slot;
    }
  }

  #grow(): void {
    const vectors = this.#vectors;
    const slots = this.#slots;
    this.#memoryBudget.spend(vectors.byteLength + slots.byteLength);
    this.#vectors = new Int32Array(2 * vectors.length);
    this.#vectors.set(vectors);
    this.#slots = new Int32Array(2 * slots.length);
    for (let id = 0; id < this.size; id++)
      this.#slots[this.#slotOf(this.#vectors, id * this.#width)] = id + 1;
  }
}
