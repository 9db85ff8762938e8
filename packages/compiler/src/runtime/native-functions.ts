/**
 * A native function is one that our compiler did not produce: a built-in, a proxy, or a built-in
 * that was bound. This file lists them, and replaces some with our own code.
 */
import { builtins } from "./builtins.ts";
import { callbackReplacements } from "./callbacks.ts";
import type { Callable } from "./frame.ts";
import type { BuiltinReplacement } from "./replacement.ts";

export interface NativeFunction {
  /** The name is null for a function that the student made with `bind` or `new Proxy`. */
  name: string | null;
  replacement: BuiltinReplacement | undefined;
}

let nativeFunctionCache: WeakMap<object, NativeFunction> | undefined;

export function nativeFunctions(): WeakMap<object, NativeFunction> {
  if (nativeFunctionCache) return nativeFunctionCache;
  const replacements = new Map([...callbackReplacements(), ...Object.entries(REPLACEMENTS)]);
  nativeFunctionCache = new WeakMap();
  for (const [builtin, name] of builtins()) {
    nativeFunctionCache.set(builtin, { name, replacement: replacements.get(name) });
  }
  return nativeFunctionCache;
}

/**
 * Registers a proxy as native. It may wrap a built-in, so a call of it must never set
 * `Stack.direct`, which promises that no native function lies between caller and callee.
 */
export function registerProxy(proxy: object): void {
  nativeFunctions().set(proxy, { name: null, replacement: undefined });
}

/**
 * Returns whether an object is a proxy. The object must not be a function, since a bound built-in
 * would also give true.
 */
export function isProxy(object: object): boolean {
  return nativeFunctions().get(object)?.name === null;
}

const boundValuesByFunction = new WeakMap<object, unknown[]>();

/** For a function that `bind` made, returns its target, its `this` and its bound arguments. */
export function boundValuesOf(object: object): readonly unknown[] {
  return boundValuesByFunction.get(object) ?? [];
}

const listOf = (arrayLike: unknown): unknown[] =>
  Reflect.apply((...items: unknown[]) => items, undefined, arrayLike as unknown[]);

/** Our replacements for the built-ins that call or wrap another function, and for `Math.random`. */
const REPLACEMENTS: Record<string, BuiltinReplacement> = {
  "Function.prototype.call": ($, self, args) => $.call(self, args[0], args.slice(1)),
  "Function.prototype.apply": ($, self, args) => $.call(self, args[0], listOf(args[1] ?? [])),
  "Reflect.apply": ($, _, args) => $.call(args[0], args[1], listOf(args[2])),
  "Function.prototype.bind"(_, target, args, bind) {
    const bound = Reflect.apply(bind, target, args) as Callable;
    boundValuesByFunction.set(bound, [target, ...args]);
    if (nativeFunctions().has(target as Callable)) {
      const replacement: BuiltinReplacement = ($, _, rest) =>
        $.call(target, args[0], [...args.slice(1), ...rest]);
      nativeFunctions().set(bound, { name: null, replacement });
    }
    return bound;
  },
  "Proxy.revocable"(_, self, args, revocable) {
    const pair = Reflect.apply(revocable, self, args) as { proxy: object };
    registerProxy(pair.proxy);
    return pair;
  },
  "Math.random": ($) => $.random(),
};
