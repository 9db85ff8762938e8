import { SHARED_GLOBALS } from "./exports.ts";
import { isObject } from "./frame.ts";

let catalogue: Map<object, string> | undefined;

/**
 * Returns the built-in objects that have no global name. Code can reach them only through syntax or
 * a method's result.
 */
function unnamedIntrinsics(): Record<string, unknown> {
  const prototypeOf = (value: unknown): unknown => value && Object.getPrototypeOf(value);
  const arrayIterator = [].values() as { drop?: (count: number) => object };
  const { Iterator } = globalThis as { Iterator?: { from(iterator: object): object } };
  return {
    // Every error has its own `stack` property, but in V8 all of them share one getter and one
    // setter.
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

/**
 * Returns every built-in object that student code can reach, with a name such as
 * "Array.prototype.push".
 */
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

  // Iterating over a Map also visits the entries that are added meanwhile. So this search is
  // breadth first, and each object gets its shortest name.
  for (const [object, name] of found) {
    const keys = Reflect.ownKeys(object);
    // A method whose only keys are `name` and `length` refers to no further built-in object.
    // Skipping it saves time in every new isolate.
    if (typeof object === "function" && keys.length === 2) continue;
    for (const key of keys) {
      const property: Partial<Record<"value" | "get" | "set", unknown>> =
        Object.getOwnPropertyDescriptor(object, key) ?? {};
      const path = `${name}.${typeof key === "symbol" ? key.description : key}`;
      add(property.value, path);
      add(property.get, path);
      add(property.set, path);
      // The sandbox replaces some methods with accessors, so that an object can override a frozen
      // prototype's method.
      if (property.get !== undefined) add(valueBehindAccessor(object, key), path);
    }
    add(Object.getPrototypeOf(object), `${name}.__proto__`);
  }
  catalogue = found;
  return found;
}

/**
 * Returns the original value of a property that the sandbox has replaced with an accessor. It does
 * so only for errors and the prototypes of Object, Function and Error, and returns undefined for
 * other objects. `caller` and `arguments` are skipped, because reading them would throw.
 */
function valueBehindAccessor(object: object, key: PropertyKey): unknown {
  const isOverridable = object === Object.prototype || object === Function.prototype;
  if (!isOverridable && object !== Error.prototype && !(object instanceof Error)) return undefined;
  return key === "caller" || key === "arguments" ? undefined : Reflect.get(object, key);
}
