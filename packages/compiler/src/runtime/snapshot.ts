/** A snapshot lists all of a kernel's data, so that its states at two moments can be compared. */
import { builtins } from "./builtins.ts";
import { hiddenValuesOf, type HiddenValueReaders } from "./data-size.ts";
import { isObject } from "./frame.ts";
import { boundValuesOf } from "./native-functions.ts";

const MOST_ITEMS = 20_000;

/** These routines (built-in functions) create or change only data that a snapshot can inspect. */
const TRANSPARENT_ROUTINE =
  /^((new )?\w*Array|\w*Array\.(from|of|prototype\.(fill|map|push))|Object\.(freeze|seal|create|fromEntries)|Math\.(?!random)\w+|Symbol|Function\.prototype\.bind)$/;

/**
 * Returns false for a routine that may create something with hidden state, such as a Map or an
 * iterator.
 */
export function isTransparentRoutine(name: string): boolean {
  return TRANSPARENT_ROUTINE.test(name);
}

/**
 * Returns the value that represents a function in a snapshot. A closure is represented by its code,
 * because a kernel may create an equal closure at every context switch. Its captured values are
 * listed separately.
 */
function identityOf(callable: object, hidden: HiddenValueReaders): unknown {
  const isClosure = hidden?.has(callable) === true;
  const code = isClosure ? Function.prototype.toString.call(callable) : "";
  return code === "" || code.endsWith("[native code] }") ? callable : code;
}

/**
 * Lists all the data that is reachable from `roots`, including through closures and private fields.
 * Equal lists mean equal data. Returns null if the list would be too long.
 */
export function snapshotOf(roots: unknown[], hidden: HiddenValueReaders): unknown[] | null {
  const items: unknown[] = [];
  const numbers = new Map<object, number>();
  const add = (value: unknown): void => {
    if (!isObject(value) || builtins().has(value)) return void items.push(value);
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    items.push(
      typeof value === "function" ? identityOf(value, hidden) : Object,
      numbers.get(value),
    );
  };
  roots.forEach(add);

  // This loop also visits the objects that its body adds to the Map.
  for (const object of numbers.keys()) {
    const isLong = ArrayBuffer.isView(object) || Array.isArray(object);
    if (isLong && (object as unknown[]).length > MOST_ITEMS) return null;
    const keys = Reflect.ownKeys(object);
    if (items.push(keys.length) + keys.length > MOST_ITEMS) return null;
    add(Object.getPrototypeOf(object));
    const held = [...hiddenValuesOf(object, hidden), ...boundValuesOf(object)];
    items.push(held.length);
    held.forEach(add);
    for (const key of keys) {
      items.push(key);
      Object.values(Object.getOwnPropertyDescriptor(object, key) ?? {}).forEach(add);
    }
  }
  return items;
}
