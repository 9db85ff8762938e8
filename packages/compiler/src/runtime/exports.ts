/** The names that student code can use without declaring them. */

const words = (text: string): readonly string[] => text.trim().split(/\s+/);

/** All instances of all modules share one copy of these built-in globals. */
export const SHARED_GLOBALS = words(`
  undefined NaN Infinity isFinite isNaN parseFloat parseInt escape unescape
  decodeURI decodeURIComponent encodeURI encodeURIComponent
  Object Function Array String Number Boolean Symbol BigInt Math JSON Reflect Proxy RegExp Date
  Map Set WeakMap WeakSet Iterator DisposableStack ArrayBuffer DataView
  Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array
  Float16Array Float32Array Float64Array BigInt64Array BigUint64Array
  Error AggregateError EvalError RangeError ReferenceError SuppressedError SyntaxError TypeError
  URIError
`);

/**
 * Each instance of a module has its own copy of these globals, so no state can pass through them to
 * another instance.
 */
export const PRIVATE_GLOBALS = words("globalThis console");
