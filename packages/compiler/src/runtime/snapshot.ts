import { builtins } from "./builtins.ts";
import { hiddenIn } from "./data-size.ts";
import { isObject } from "./frame.ts";
import { boundIn } from "./native-functions.ts";
import type { Runtime } from "./runtime.ts";

const MOST_ITEMS = 20_000;

/** These make or change only what a snapshot can look into. */
const TRANSPARENT_ROUTINE =
  /^((new )?\w*Array|\w*Array\.(from|of|prototype\.(fill|map|push))|Object\.(freeze|seal|create|fromEntries)|Math\.(?!random)\w+|Symbol|Function\.prototype\.bind)$/;

/** Any other routine may make something with state of its own, such as a Map or an iterator. */
export function isTransparentRoutine(name: string): boolean {
  return TRANSPARENT_ROUTINE.test(name);
}

/** A kernel may make a closure at each switch. Those with the same code differ only in what they hold. */
function identityOf(callable: object, hidden: Runtime["hidden"]): unknown {
  const isClosure = hidden?.has(callable) === true;
  const code = isClosure ? Function.prototype.toString.call(callable) : "";
  return code === "" || code.endsWith("[native code] }") ? callable : code;
}

/**
 * Lists everything that `roots` lead to, through closures and private fields too, so that equal
 * lists mean equal data. Returns null if there is too much.
 */
export function snapshotOf(roots: unknown[], hidden: Runtime["hidden"]): unknown[] | null {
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

  // A Map's iterator also visits what is added on the way.
  for (const object of numbers.keys()) {
    const isLong = ArrayBuffer.isView(object) || Array.isArray(object);
    if (isLong && (object as unknown[]).length > MOST_ITEMS) return null;
    const keys = Reflect.ownKeys(object);
    if (items.push(keys.length) + keys.length > MOST_ITEMS) return null;
    add(Object.getPrototypeOf(object));
    const held = [...hiddenIn(object, hidden), ...boundIn(object)];
    items.push(held.length);
    held.forEach(add);
    for (const key of keys) {
      items.push(key);
      Object.values(Object.getOwnPropertyDescriptor(object, key) ?? {}).forEach(add);
    }
  }
  return items;
}
