/** Returns the map's value for `key`, and throws if there is none. */
export function getOrThrow<Key, Value>(map: ReadonlyMap<Key, Value>, key: Key): Value {
  const value = map.get(key);
  if (value === undefined) throw new Error(`There is no entry for ${String(key)}.`);
  return value;
}
