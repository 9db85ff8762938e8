/** A snapshot lists all of a kernel's data, so that its states at two moments can be compared. */
import { builtins } from "./builtins.ts";
import { hiddenValuesOf, type HiddenValueReaders } from "./data-size.ts";
import { isObject } from "./frame.ts";
import { boundValuesOf } from "./native-functions.ts";

const MAX_SNAPSHOT_ITEMS = 20_000;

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
function identityOf(callable: object, hiddenValueReaders: HiddenValueReaders): unknown {
  const isClosure = hiddenValueReaders?.has(callable) === true;
  const code = isClosure ? Function.prototype.toString.call(callable) : "";
  return code === "" || code.endsWith("[native code] }") ? callable : code;
}

/**
 * Lists all the data that is reachable from `roots`, including through closures and private fields.
 * Equal lists mean equal data. Returns null if the list would be too long.
 */
export function snapshotOf(
  roots: unknown[],
  hiddenValueReaders: HiddenValueReaders,
): unknown[] | null {
  const items: unknown[] = [];
  const objectIds = new Map<object, number>();
  const add = (value: unknown): void => {
    if (!isObject(value) || builtins().has(value)) return void items.push(value);
    if (!objectIds.has(value)) objectIds.set(value, objectIds.size);
    items.push(
      typeof value === "function" ? identityOf(value, hiddenValueReaders) : Object,
      objectIds.get(value),
    );
  };
  roots.forEach(add);

  // This loop also visits the objects that its body adds to the Map.
  for (const object of objectIds.keys()) {
    const isArrayLike = ArrayBuffer.isView(object) || Array.isArray(object);
    if (isArrayLike && (object as unknown[]).length > MAX_SNAPSHOT_ITEMS) return null;
    const keys = Reflect.ownKeys(object);
    if (items.push(keys.length) + keys.length > MAX_SNAPSHOT_ITEMS) return null;
    add(Object.getPrototypeOf(object));
    const hiddenValues = [...hiddenValuesOf(object, hiddenValueReaders), ...boundValuesOf(object)];
    items.push(hiddenValues.length);
    hiddenValues.forEach(add);
    for (const key of keys) {
      items.push(key);
      Object.values(Object.getOwnPropertyDescriptor(object, key) ?? {}).forEach(add);
    }
  }
  return items;
}
