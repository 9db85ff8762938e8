/** The functions that are not compiled code, and what to do in place of some of them. */
import { builtins } from "./builtins.ts";
import { callbackReplacements } from "./callbacks.ts";
import type { Callable, Replacement } from "./replacement.ts";

export interface NativeFunction {
  /** Null for one that the student made, by `bind` or `new Proxy`. */
  name: string | null;
  replacement: Replacement | undefined;
}

let known: WeakMap<object, NativeFunction> | undefined;

export function nativeFunctions(): WeakMap<object, NativeFunction> {
  if (known) return known;
  const replacements = new Map([...callbackReplacements(), ...Object.entries(FORWARDERS)]);
  known = new WeakMap();
  for (const [builtin, name] of builtins()) {
    known.set(builtin, { name, replacement: replacements.get(name) });
  }
  return known;
}

/** A proxy may stand for a built-in, so a call of one is never taken for a direct call. */
export function noteProxy(proxy: object): void {
  nativeFunctions().set(proxy, { name: null, replacement: undefined });
}

/** For an object that is no function. */
export function isProxy(object: object): boolean {
  return nativeFunctions().get(object)?.name === null;
}

const bindings = new WeakMap<object, unknown[]>();

/** For a function that `bind` made, returns what it calls, and with what. */
export function boundIn(object: object): readonly unknown[] {
  return bindings.get(object) ?? [];
}

const listOf = (arrayLike: unknown): unknown[] =>
  Reflect.apply((...items: unknown[]) => items, undefined, arrayLike as unknown[]);

const FORWARDERS: Record<string, Replacement> = {
  "Function.prototype.call": ($, self, args) => $.call(self, args[0], args.slice(1)),
  "Function.prototype.apply": ($, self, args) => $.call(self, args[0], listOf(args[1] ?? [])),
  "Reflect.apply": ($, _, args) => $.call(args[0], args[1], listOf(args[2])),
  "Function.prototype.bind"(_, target, args, bind) {
    const bound = Reflect.apply(bind, target, args) as Callable;
    bindings.set(bound, [target, ...args]);
    if (nativeFunctions().has(target as Callable)) {
      const replacement: Replacement = ($, _, rest) =>
        $.call(target, args[0], [...args.slice(1), ...rest]);
      nativeFunctions().set(bound, { name: null, replacement });
    }
    return bound;
  },
  "Proxy.revocable"(_, self, args, revocable) {
    const pair = Reflect.apply(revocable, self, args) as { proxy: object };
    noteProxy(pair.proxy);
    return pair;
  },
  "Math.random": ($) => $.random(),
};
