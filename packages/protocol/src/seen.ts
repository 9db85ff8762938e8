/**
 * Optimistic concurrency control for edits. The client sends, in an HTTP header, a hash of each
 * field that it displayed. The server refuses to overwrite a field that has changed since. Hashes
 * are used because a value, such as a staff comment, can exceed the size limit of a header.
 */

export const SEEN_HEADER = "x-umix-seen";

/**
 * Returns the fields of an object. Null and undefined have none, and any other value, even a list,
 * is one field named `value`.
 */
export function fieldsOf(value: unknown): Record<string, unknown> {
  if (value === null || value === undefined) return {};
  return typeof value === "object" && !Array.isArray(value) ? { ...value } : { value };
}

/** Returns JSON with sorted keys, because PostgreSQL does not keep the order of keys. */
function canonicalJson(value: unknown): string {
  return JSON.stringify(value ?? null, (_, part: unknown) => {
    if (typeof part !== "object" || part === null || Array.isArray(part)) return part;
    const entries = Object.entries(part);
    return Object.fromEntries(entries.sort(([one], [other]) => (one < other ? -1 : 1)));
  });
}

/**
 * Returns an FNV-1a hash. A non-cryptographic hash is enough to detect a concurrent edit, and a
 * page on plain HTTP cannot use Web Crypto.
 */
function hashOf(value: unknown): string {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(canonicalJson(value))) {
    hash = Math.imul(hash ^ byte, 0x01000193);
  }
  return (hash >>> 0).toString(36);
}

/**
 * Returns the value of SEEN_HEADER for someone who was shown `value`. It is "none" if `value` has
 * no fields.
 */
export function seenHeaderOf(value: unknown): string {
  const hashes = new URLSearchParams();
  for (const [name, field] of Object.entries(fieldsOf(value))) hashes.set(name, hashOf(field));
  return hashes.toString() || "none";
}

/** The fields that differ between `before` and `after`. */
export function changedFields(before: unknown, after: unknown): string[] {
  const old = fieldsOf(before);
  const fresh = fieldsOf(after);
  const names = Object.keys({ ...fresh, ...old });
  return names.filter((name) => canonicalJson(old[name]) !== canonicalJson(fresh[name]));
}

/** Whether going from `before` to `after` replaces a value that the header's sender did not see. */
export function replacesUnseen(header: string, before: unknown, after: unknown): boolean {
  const seen = new URLSearchParams(header);
  const current = fieldsOf(before);
  return changedFields(before, after).some(
    (name) => (seen.get(name) ?? hashOf(null)) !== hashOf(current[name]),
  );
}
