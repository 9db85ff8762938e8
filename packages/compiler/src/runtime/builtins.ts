import { SHARED_GLOBALS } from "./exports.ts";
import { isObject } from "./frame.ts";

let catalogue: Map<object, string> | undefined;

/** The objects that only syntax or a method's result leads to. */
function unnamedIntrinsics(): Record<string, unknown> {
  const prototypeOf = (value: unknown): unknown => value && Object.getPrototypeOf(value);
  const arrayIterator = [].values() as { drop?: (count: number) => object };
  const { Iterator } = globalThis as { Iterator?: { from(iterator: object): object } };
  return {
    // V8 gives every error its own `stack`, but with one shared getter and setter.
    "Error.stack": Object.getOwnPropertyDescriptor(new Error(), "stack"),
    TypedArray: prototypeOf(Int8Array),
    "ArrayIterator.prototype": prototypeOf(arrayIterator),
    "MapIterator.prototype": prototypeOf(new Map().keys()),
    "SetIterator.prototype": prototypeOf(new Set().keys()),
    "StringIterator.prototype": prototypeOf(""[Symbol.iterator]()),
    "RegExpStringIterator.prototype": prototypeOf("".matchAll(/./g)),
    "IteratorHelper.prototype": prototypeOf(arrayIterator.drop?.(0)),
    "WrappedIterator.prototype": prototypeOf(Iterator?.from({ next: () => undefined })),
  };
}

/** Every object of the realm that student code can reach without making it, with its name. */
export function builtins(): ReadonlyMap<object, string> {
  if (catalogue) return catalogue;
  const found = new Map<object, string>();
  const add = (value: unknown, name: string): void => {
    if (isObject(value) && !found.has(value)) found.set(value, name);
  };
  for (const name of SHARED_GLOBALS) add(Reflect.get(globalThis, name), name);
  for (const [name, value] of Object.entries(unnamedIntrinsics())) add(value, name);
  for (const [object, name] of [...found])
    add(Reflect.get(object, "prototype"), `${name}.prototype`);

  // A Map's iterator also visits what is added on the way, so the shortest name wins.
  for (const [object, name] of found) {
    const keys = Reflect.ownKeys(object);
    // Most are methods, which have only a name and a length. This runs in every isolate.
    if (typeof object === "function" && keys.length === 2) continue;
    for (const key of keys) {
      const property: Partial<Record<"value" | "get" | "set", unknown>> =
        Object.getOwnPropertyDescriptor(object, key) ?? {};
      const path = `${name}.${typeof key === "symbol" ? key.description : key}`;
      add(property.value, path);
      add(property.get, path);
      add(property.set, path);
      // The sandbox turns some methods into accessors, so that objects can override them.
      if (property.get !== undefined) add(valueBehindAccessor(object, key), path);
    }
    add(Object.getPrototypeOf(object), `${name}.__proto__`);
  }
  return (catalogue = found);
}

function valueBehindAccessor(object: object, key: PropertyKey): unknown {
  const isOverridable = object === Object.prototype || object === Function.prototype;
  if (!isOverridable && object !== Error.prototype && !(object instanceof Error)) return undefined;
  return key === "caller" || key === "arguments" ? undefined : Reflect.get(object, key);
}
