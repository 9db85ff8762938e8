/**
 * Makes JavaScript's built-ins safe to share between Umix, the kernel, the processes and successive
 * tests. The global object itself is not locked, because compiled code has no way to refer to it.
 *
 * Once Array.prototype is frozen, V8 is about fifteen times slower at `list[list.length] = item`.
 * Our own code that runs in the sandbox should therefore grow an array with `push`.
 */
import { builtins, nativeFunctions } from "#compiler/runtime";

export function lockDown(): void {
  disableFunctionConstructor();
  makeTimeAndRandomConstant();
  removeSharedState();
  allowOverriding();
  for (const builtin of builtins().keys()) Object.freeze(builtin);
  // This call builds the cached table of built-in functions now, before any student's code runs.
  nativeFunctions();
}

/** Puts `replacement` wherever student code could find the constructor. */
function replaceConstructor(name: "Function" | "Date", replacement: object): void {
  const { prototype } = globalThis[name];
  Object.defineProperties(replacement, { name: { value: name }, prototype: { value: prototype } });
  Object.defineProperty(prototype, "constructor", { value: replacement });
  Reflect.set(globalThis, name, replacement);
}

function disableFunctionConstructor(): void {
  replaceConstructor("Function", function () {
    throw new EvalError(
      "The Function constructor is not available, because Umix cannot run code from a string. Write an ordinary function instead",
    );
  });
}

/**
 * Makes the current time always 0, so that a timestamp in debug output cannot make two runs differ.
 */
function makeTimeAndRandomConstant(): void {
  const RunningDate = Date;
  function StoppedDate(...args: unknown[]): unknown {
    if (new.target === undefined) return new RunningDate(0).toString();
    return Reflect.construct(RunningDate, args.length === 0 ? [0] : args, new.target);
  }
  const { parse, UTC } = RunningDate;
  replaceConstructor("Date", Object.assign(StoppedDate, { parse, UTC, now: () => 0 }));
  // Compiled code that calls Math.random gets the runtime's repeatable sequence. This constant
  // serves any other caller.
  Math.random = () => 0.5;
}

function removeSharedState(): void {
  // RegExp.$1, RegExp.lastMatch and similar properties would carry the last match from one run to
  // the next.
  for (const key of Object.getOwnPropertyNames(RegExp)) {
    if (/^(\$|input|last|left|right)/.test(key)) Reflect.deleteProperty(RegExp, key);
  }
  // Array.fromAsync returns a promise, whose callbacks would run after the run has ended.
  Reflect.deleteProperty(Array, "fromAsync");
  // The isolate's memory limit does not count the bytes that `resize` adds to a buffer.
  Reflect.deleteProperty(ArrayBuffer.prototype, "resize");
  Reflect.set(Error, "stackTraceLimit", 0);
}

/**
 * Assigning to a property that a frozen prototype has is an error, which would break
 * `this.name = "MyError"`. An accessor whose setter defines an own property keeps that working.
 */
function allowOverriding(): void {
  const errors = [Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
  for (const { prototype } of [Object, ...errors]) {
    for (const key of ["constructor", "name", "message", "toString", "valueOf", "hasOwnProperty"]) {
      if (Object.hasOwn(prototype, key)) makeOverridable(prototype, key);
    }
  }
}

function makeOverridable(prototype: object, key: string): void {
  const inherited: unknown = Reflect.get(prototype, key);
  Object.defineProperty(prototype, key, {
    get: () => inherited,
    set(this: object, value: unknown) {
      Object.defineProperty(this, key, {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      });
    },
  });
}
