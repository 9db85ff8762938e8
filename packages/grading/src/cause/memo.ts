/**
 * Caches results by a key. The search for a failure's cause lists the possible edits of a student's
 * file, and in doing so needs the same results many thousands of times.
 */
export class Memo<Key, Value> {
  readonly #values = new Map<Key, Value>();

  get(key: Key, compute: () => Value): Value {
    if (!this.#values.has(key)) this.#values.set(key, compute());
    return this.#values.get(key) as Value;
  }
}
