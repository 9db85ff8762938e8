/**
 * Our own implementations of `forEach`, `map` and the other built-ins that take a callback. V8's
 * versions cannot be suspended and resumed, so with them a callback could not switch processes.
 */
import { NO_SOURCE, isObject } from "./frame.ts";
import type { ReplacementRuntime, BuiltinReplacement } from "./replacement.ts";

/** The state of one call of a built-in such as `map`, as it iterates over a collection. */
interface Walk {
  /** Returns the arguments for the next call of the callback, or undefined after the last call. */
  next(): unknown[] | undefined;
  /** Takes the callback's result. Returns true to end the walk early. */
  accept(result: unknown, args: unknown[]): boolean;
  result(): unknown;
}

type List = unknown[];
type Next = Walk["next"];

/**
 * Calls `callback` for each item that `iteration` returns, in a frame that can be suspended and
 * resumed.
 */
function walk($: ReplacementRuntime, callback: unknown, self: unknown, iteration: Walk): unknown {
  let args: unknown[] | undefined;
  // No native function lies between this frame and its caller, so it can be suspended.
  $.direct = true;
  return $.enter((frame, pc, value) => {
    frame.pc = 1;
    if (pc === 1 && iteration.accept(value, args ?? [])) return iteration.result();
    for (args = iteration.next(); args; args = iteration.next()) {
      value = $.call(callback, self, args);
      if ($.leaving) return undefined;
      if (iteration.accept(value, args)) break;
    }
    return iteration.result();
  }, NO_SOURCE);
}

function elements(list: List, { backwards = false, holes = false } = {}): Next {
  const length = Math.max(0, Math.trunc(Number(list.length)) || 0);
  let visited = 0;
  return () => {
    while (visited < length) {
      const index = backwards ? length - ++visited : visited++;
      if (holes || index in list) return [list[index], index, list];
    }
    return undefined;
  };
}

/**
 * Returns an empty list of the same class as `list`, as V8's `map` and `filter` would create it.
 */
function emptyLike(list: List): List {
  return Array.prototype.slice.call(list, 0, 0) as List;
}

function forEach(next: Next): Walk {
  return { next, accept: () => false, result: () => undefined };
}

/**
 * Returns a walk that ends at the first element for which the callback's result, as a boolean,
 * equals `wanted`.
 */
function search(next: Next, wanted: boolean, toResult: (found?: unknown[]) => unknown): Walk {
  let found: unknown[] | undefined;
  return {
    next,
    accept(result, args) {
      if (Boolean(result) === wanted) found = args;
      return found !== undefined;
    },
    result: () => toResult(found),
  };
}

function collect(next: Next, into: List, add: (result: unknown, args: unknown[]) => void): Walk {
  return {
    next,
    accept(result, args) {
      add(result, args);
      return false;
    },
    result: () => into,
  };
}

const element = (found?: unknown[]): unknown => found?.[0];
const index = (found?: unknown[]): unknown => found?.[1] ?? -1;
const FORWARDS_WITH_HOLES = { holes: true };
const BACKWARDS_WITH_HOLES = { holes: true, backwards: true };

const LIST_WALKS: Record<string, (list: List) => Walk> = {
  forEach: (list) => forEach(elements(list)),
  some: (list) => search(elements(list), true, (found) => found !== undefined),
  every: (list) => search(elements(list), false, (found) => found === undefined),
  find: (list) => search(elements(list, FORWARDS_WITH_HOLES), true, element),
  findIndex: (list) => search(elements(list, FORWARDS_WITH_HOLES), true, index),
  findLast: (list) => search(elements(list, BACKWARDS_WITH_HOLES), true, element),
  findLastIndex: (list) => search(elements(list, BACKWARDS_WITH_HOLES), true, index),
  map(list) {
    const mapped = ArrayBuffer.isView(list) ? list.slice() : emptyLike(list);
    if (Array.isArray(mapped)) mapped.length = list.length;
    return collect(elements(list), mapped, (result, [, at]) => (mapped[at as number] = result));
  },
  filter(list) {
    const kept = emptyLike(list);
    const iteration = collect(
      elements(list),
      kept,
      (result, [value]) => result && kept.push(value),
    );
    if (!ArrayBuffer.isView(list)) return iteration;
    return { ...iteration, result: () => Reflect.construct(list.constructor, [kept]) as unknown };
  },
  flatMap(list) {
    const flat = emptyLike(list);
    return collect(elements(list), flat, (result) => [result].flat().forEach((x) => flat.push(x)));
  },
};

function reduce(backwards: boolean): BuiltinReplacement {
  return ($, self, args) => {
    const next = elements(self as List, { backwards });
    const first = args.length > 1 ? [args[1]] : next();
    if (first === undefined) throw new TypeError("Reduce of empty array with no initial value");
    let total = first[0];
    return walk($, args[0], undefined, {
      next() {
        const item = next();
        return item && [total, ...item];
      },
      accept(result) {
        total = result;
        return false;
      },
      result: () => total,
    });
  };
}

function collectionForEach(entriesOf: () => Iterator<unknown[], undefined>): BuiltinReplacement {
  return ($, self, [callback, thisArgument]) => {
    const entries = entriesOf.call(self);
    const next: Next = () => {
      const entry = entries.next().value;
      return entry && [entry[1], entry[0], self];
    };
    return walk($, callback, thisArgument, forEach(next));
  };
}

const arrayFrom: BuiltinReplacement = ($, self, [source, callback, thisArgument]) => {
  const list = Reflect.apply(Array.from, self, [[]]) as List;
  const items = Object($.requireDestructurable(source)) as Partial<Iterable<unknown>>;
  const iterator = items[Symbol.iterator]?.() ?? Array.prototype.values.call(items);
  const next: Next = () => {
    const item = iterator.next();
    return item.done ? undefined : [item.value, list.length];
  };
  return walk(
    $,
    callback,
    thisArgument,
    collect(next, list, (result) => list.push(result)),
  );
};

/**
 * Uses `replacement` only if the argument at `position` is a function. Any other call goes to the
 * real built-in, which also throws the right errors.
 */
function ifCallbackAt(position: number, replacement: BuiltinReplacement): BuiltinReplacement {
  return ($, self, args, builtin) =>
    isObject(self) && typeof args[position] === "function"
      ? replacement($, self, args, builtin)
      : Reflect.apply(builtin, self, args);
}

export function callbackReplacements(): [name: string, BuiltinReplacement][] {
  const listMethods: [string, BuiltinReplacement][] = [
    ["reduce", reduce(false)],
    ["reduceRight", reduce(true)],
    ...Object.entries(LIST_WALKS).map(([name, createWalk]): [string, BuiltinReplacement] => [
      name,
      ($, self, args) => walk($, args[0], args[1], createWalk(self as List)),
    ]),
  ];
  return [
    ...["Array", "TypedArray"].flatMap((owner) =>
      listMethods.map(([name, method]): [string, BuiltinReplacement] => [
        `${owner}.prototype.${name}`,
        ifCallbackAt(0, method),
      ]),
    ),
    /* eslint-disable @typescript-eslint/unbound-method -- called with their collection */
    ["Map.prototype.forEach", ifCallbackAt(0, collectionForEach(Map.prototype.entries))],
    ["Set.prototype.forEach", ifCallbackAt(0, collectionForEach(Set.prototype.entries))],
    ["Array.from", ifCallbackAt(1, arrayFrom)],
  ];
}
