/** Remembers results by a key, since listing edits asks the same questions many thousands of times. */
export class Memo<Key, Value> {
  readonly #values = new Map<Key, Value>();

  get(key: Key, compute: () => Value): Value {
    if (!this.#values.has(key)) this.#values.set(key, compute());
    return this.#values.get(key) as Value;
  }
}
