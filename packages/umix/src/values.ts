const MAX_TEXT_LENGTH = 60;

export function isInt32(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value;
}

/**
 * Describes any value in a few words. It never calls an object's `toString`, which may be a
 * student's code.
 */
export function describeValue(value: unknown): string {
  switch (typeof value) {
    case "string":
      return JSON.stringify(shorten(value));
    case "bigint":
      return BigInt.asIntN(128, value) === value ? `${value}n` : "a huge bigint";
    case "function":
      return "a function";
    case "symbol":
      return "a symbol";
    case "object":
      if (value === null) return "null";
      return WrongValue.is(value) ? value.toString() : "an object";
    default:
      return String(value);
  }
}

export function shorten(text: string, maxLength: number = MAX_TEXT_LENGTH): string {
  return text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
}

/**
 * Formats a number with commas between the thousands. It avoids `toLocaleString`, whose result
 * depends on the machine.
 */
export function formatWithCommas(amount: number, maxDecimals: number = 0): string {
  const rounded = Number(amount.toFixed(maxDecimals));
  // The repetition limits {0,21} and {1,7} cover every number, because JavaScript prints at most 21
  // digits before the point.
  return String(rounded).replace(/(?<!\.\d{0,21})\B(?=(?:\d{3}){1,7}\b)/g, ",");
}

/** `pluralise(1, "test")` is "1 test", and `pluralise(1200, "test")` is "1,200 tests". */
export function pluralise(
  amount: number,
  singular: string,
  plural: string = `${singular}s`,
): string {
  return `${formatWithCommas(amount, 2)} ${amount === 1 ? singular : plural}`;
}

/**
 * What Yield returns to a process when the kernel's result was not an integer. A WrongValue prints
 * like that result, but never equals a pid, and gives the process no reference into the kernel's
 * memory. A program can see the class's name, so the name must not change.
 */
export class WrongValue {
  readonly #description: string;

  constructor(value: unknown) {
    this.#description = describeValue(value);
    Object.freeze(this);
  }

  static is(value: object): value is WrongValue {
    return #description in value;
  }

  toString(): string {
    return this.#description;
  }

  valueOf(): number {
    return NaN;
  }
}

// A program can reach this class through an instance. The class is frozen, so that one run cannot
// change it for the next.
/* eslint-disable @typescript-eslint/unbound-method -- frozen, not called */
const { toString, valueOf } = WrongValue.prototype;
for (const part of [WrongValue, WrongValue.is, WrongValue.prototype, toString, valueOf]) {
  Object.freeze(part);
}
