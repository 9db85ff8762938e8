/**
 * Turns students' values into text. Call these functions inside `Stack.inspect`, which keeps a
 * student's getters and proxy traps from running.
 */
import { WrongValue, describeValue, shorten } from "#umix";

/** The value of a `let` or `const` before its declaration has run. */
export const UNINITIALISED: unique symbol = Symbol("uninitialised");

const MAX_ENTRIES = 12;
const MAX_DEPTH = 2;

/**
 * Returns the value of an own property without calling a getter. For an accessor it returns
 * undefined.
 */
export function ownValue(object: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(object, key)?.value;
}

export function describeThrown(thrown: unknown): string {
  try {
    if (!(thrown instanceof Error)) return `exception: ${describeData(thrown)}`;
    const { name, message } = thrown as { name: unknown; message: unknown };
    return [name, message].filter((part) => typeof part === "string" && part !== "").join(": ");
  } catch {
    return "exception: an object";
  }
}

/** Whether an object holds data that its keys do not show, such as private fields. */
type HasHiddenValues = (object: object) => boolean;

/** Formats any value, with the contents of objects and arrays down to MAX_DEPTH. */
export function describeData(
  value: unknown,
  hasHiddenValues?: HasHiddenValues,
  depth: number = 0,
): string {
  if (typeof value !== "object" || value === null || WrongValue.is(value)) {
    return describeValue(value);
  }
  try {
    const shown = describeObject(value, (inner) =>
      depth < MAX_DEPTH || typeof inner !== "object"
        ? describeData(inner, hasHiddenValues, depth + 1)
        : "…",
    );
    return hasHiddenValues?.(value)
      ? shown.replace(/(\{?)\}$/, (_, empty) => (empty ? "{…}" : ", …}"))
      : shown;
  } catch {
    return "an object";
  }
}

function describeObject(object: object, describe: (value: unknown) => string): string {
  if (object instanceof Error) return shorten(describeThrown(object));
  if (object instanceof Map) {
    const entries = object as Map<unknown, unknown>;
    return `Map {${list(entries, ([key, value]) => `${describe(key)} => ${describe(value)}`)}}`;
  }
  if (object instanceof Set) return `Set {${list(object as Set<unknown>, describe)}}`;
  if (Array.isArray(object) || (ArrayBuffer.isView(object) && !(object instanceof DataView))) {
    const indices = Array.prototype.keys.call(object);
    return `[${list(indices, (index) => describe(ownValue(object, index)))}]`;
  }
  const keys = Object.keys(object);
  return `{${list(keys, (key) => `${shorten(key)}: ${describe(ownValue(object, key))}`)}}`;
}

function list<Item>(items: Iterable<Item>, describe: (item: Item) => string): string {
  const parts: string[] = [];
  for (const item of items) {
    if (parts.length === MAX_ENTRIES) return `${parts.join(", ")}, …`;
    parts.push(describe(item));
  }
  return parts.join(", ");
}
