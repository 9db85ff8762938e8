/** Implements C's printf formats. The arguments may come from TypeScript or from a C stack. */
import { formatFloat } from "./printf-float.ts";
import { describeValue } from "./values.ts";

/** The type that a conversion takes from the argument list. */
export type ArgumentType = "int" | "long" | "long long" | "double" | "long double" | "string";

/**
 * Fetches the next argument. For a string, `precision` is the maximum number of characters that
 * will be printed, if the format limits that.
 */
export type NextArgument = (type: ArgumentType, precision?: number) => unknown;

interface Conversion {
  flags: string;
  width: number;
  precision: number | undefined;
  /** C's length modifier, such as the "l" of %ld. */
  size: string;
  /** C's conversion specifier, such as the "d" of %ld. */
  letter: string;
}

const CONVERSION =
  /%([-+ #0']*)(\*|[1-9]\d*)?(?:\.(\*|\d*))?(hh|ll|[hlLqjzt])?([diouxXcspfFeEgGaA%])/y;

/**
 * Formats like sprintf. It stops soon after `maxLength` characters, so that `%999999999d` cannot
 * use up time or memory.
 */
export function formatPrintf(format: string, next: NextArgument, maxLength: number): string {
  let output = "";
  let from = 0;
  while (output.length <= maxLength) {
    const at = format.indexOf("%", from);
    if (at < 0) break;
    output += format.slice(from, at);
    CONVERSION.lastIndex = at;
    const match = CONVERSION.exec(format);
    from = at + (match?.[0].length ?? 1);
    output += match ? convert(readConversion(match, next, maxLength + 1), next) : "%";
  }
  return output + format.slice(from);
}

function readConversion(match: RegExpExecArray, next: NextArgument, maxLength: number): Conversion {
  const [, flags = "", widthText, precisionText, size = "", letter = ""] = match;
  const read = (text: string | undefined): number => {
    const value = text === "*" ? next("int") : Number(text ?? 0);
    return typeof value === "number" ? Math.trunc(value) || 0 : 0;
  };
  const width = read(widthText);
  const precision = precisionText === undefined ? -1 : read(precisionText);
  return {
    flags: width < 0 ? `${flags}-` : flags,
    width: Math.min(Math.abs(width), maxLength),
    precision: precision < 0 ? undefined : Math.min(precision, maxLength),
    size,
    letter,
  };
}

function convert(conversion: Conversion, next: NextArgument): string {
  const { letter, size, precision } = conversion;
  if (letter === "%") return "%";
  if (letter === "s") {
    const value = next("string", precision);
    const text = typeof value === "string" ? value : describeValue(value);
    return pad(conversion, text.slice(0, precision));
  }
  if (letter === "c") return pad(conversion, character(next("int")));
  if ("fFeEgGaA".includes(letter)) {
    return convertFloat(conversion, next(size === "L" ? "long double" : "double"));
  }
  const type = /ll|[Lqj]/.test(size) ? "long long" : /[lzt]/.test(size) ? "long" : "int";
  return convertInteger(conversion, next(letter === "p" ? "long" : type));
}

function character(value: unknown): string {
  if (typeof value === "string") return [...value.slice(0, 2)][0] ?? "";
  return typeof value === "number" ? String.fromCharCode(value & 0xff) : describeValue(value);
}

/**
 * Formats an integer. A value that is not a number is printed as it is, so that `undefined` does
 * not look like 0.
 */
function convertInteger(conversion: Conversion, value: unknown): string {
  const { flags, precision, size, letter } = conversion;
  const number = typeof value === "boolean" ? Number(value) : value;
  const isFinite = typeof number === "number" && Number.isFinite(number);
  if (!isFinite && typeof number !== "bigint") return pad(conversion, describeValue(value));

  let integer = typeof number === "bigint" ? number : BigInt(Math.trunc(number));
  const isSigned = letter === "d" || letter === "i";
  const bits = size === "hh" ? 8 : size === "h" ? 16 : size === "" ? 32 : 64;
  // A TypeScript number can be too large for an int. It is then printed in full, and not cut to 32
  // bits.
  if (bits < 32 && isSigned) integer = BigInt.asIntN(bits, integer);
  else if (bits < 32 || (!isSigned && integer < 0n)) integer = BigInt.asUintN(bits, integer);

  const radix = letter === "o" ? 8 : "xXp".includes(letter) ? 16 : 10;
  const magnitude = integer < 0n ? -integer : integer;
  let digits = precision === 0 && integer === 0n ? "" : magnitude.toString(radix);
  digits = digits.padStart(precision ?? 0, "0");
  if (letter === "p" && integer === 0n) return pad(conversion, "(nil)");
  if (radix === 8 && flags.includes("#") && !digits.startsWith("0")) digits = `0${digits}`;
  const showsBase = radix === 16 && integer !== 0n && (letter === "p" || flags.includes("#"));
  const prefix = isSigned ? sign(flags, integer < 0n) : showsBase ? "0x" : "";
  const text = padNumber(conversion, prefix, digits, precision === undefined);
  return letter === "X" ? text.toUpperCase() : text;
}

function convertFloat(conversion: Conversion, value: unknown): string {
  const { flags, precision, letter } = conversion;
  if (typeof value !== "number") return pad(conversion, describeValue(value));
  const style = letter.toLowerCase();
  const isFinite = Number.isFinite(value);
  const base = style === "a" && isFinite ? "0x" : "";
  const prefix = sign(flags, value < 0 || Object.is(value, -0)) + base;
  const digits = formatFloat(Math.abs(value), style, precision, flags.includes("#"));
  const text = padNumber(conversion, prefix, digits, isFinite);
  return letter === style ? text : text.toUpperCase();
}

function sign(flags: string, isNegative: boolean): string {
  if (isNegative) return "-";
  return flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

function padNumber(
  conversion: Conversion,
  prefix: string,
  digits: string,
  allowZeros: boolean,
): string {
  const withZeros = allowZeros && conversion.flags.includes("0") && !conversion.flags.includes("-");
  return pad(
    conversion,
    prefix + (withZeros ? digits.padStart(conversion.width - prefix.length, "0") : digits),
  );
}

function pad({ flags, width }: Conversion, text: string): string {
  return flags.includes("-") ? text.padEnd(width) : text.padStart(width);
}
