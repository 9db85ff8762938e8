/**
 * Formats the digits of %f, %e, %g and %a. JavaScript's toFixed differs from C, which rounds the
 * exact binary value half to even, accepts any precision, and never switches %f to an exponent.
 */

/** A double has no more decimal digits than this, so all further ones are zeros. */
const MAX_DECIMAL_DIGITS = 1100;
const FRACTION_BITS = 52n;

/**
 * Formats a number that is not negative. `style` is f, e, g or a, and `alternate` is printf's #
 * flag.
 */
export function formatFloat(
  magnitude: number,
  style: string,
  precision: number | undefined,
  alternate: boolean,
): string {
  if (!Number.isFinite(magnitude)) return Number.isNaN(magnitude) ? "nan" : "inf";
  if (style === "a") return hexadecimal(magnitude, precision, alternate);
  if (style === "f") return fixed(magnitude, precision ?? 6, alternate);
  if (style === "e") return scientific(magnitude, precision ?? 6, alternate);

  const significant = Math.max(
    1,
    Math.min(precision ?? 6, alternate ? Infinity : MAX_DECIMAL_DIGITS),
  );
  const { exponent } = significantDigits(magnitude, significant);
  const text =
    exponent < -4 || exponent >= significant
      ? scientific(magnitude, significant - 1, alternate)
      : fixed(magnitude, significant - 1 - exponent, alternate);
  return alternate ? text : withoutTrailingZeros(text);
}

/** "1.500e+00" becomes "1.5e+00", and "2.000" becomes "2". */
function withoutTrailingZeros(text: string): string {
  if (!text.includes(".")) return text;
  const exponentAt = text.includes("e") ? text.indexOf("e") : text.length;
  let end = exponentAt;
  while (text[end - 1] === "0") end--;
  if (text[end - 1] === ".") end--;
  return text.slice(0, end) + text.slice(exponentAt);
}

/** Splits a double into two integers, such that it equals `mantissa * 2 ** power` exactly. */
function decompose(magnitude: number): { mantissa: bigint; power: number } {
  const bits = new BigUint64Array(Float64Array.of(magnitude).buffer)[0] ?? 0n;
  const biased = Number(bits >> FRACTION_BITS);
  const fraction = BigInt.asUintN(Number(FRACTION_BITS), bits);
  if (biased === 0) return { mantissa: fraction, power: -1074 };
  return { mantissa: fraction | (1n << FRACTION_BITS), power: biased - 1075 };
}

function divideHalfToEven(numerator: bigint, denominator: bigint): bigint {
  const quotient = numerator / denominator;
  const twiceRemainder = (numerator % denominator) * 2n;
  const roundsUp =
    twiceRemainder > denominator || (twiceRemainder === denominator && quotient % 2n === 1n);
  return roundsUp ? quotient + 1n : quotient;
}

/** Returns the digits of `magnitude * 10 ** shift`, rounded to an integer. */
function shiftedDigits(magnitude: number, shift: number): string {
  const { mantissa, power } = decompose(magnitude);
  const cappedShift = Math.min(shift, MAX_DECIMAL_DIGITS);
  const factor = (tens: number, twos: number): bigint =>
    (10n ** BigInt(Math.max(tens, 0))) << BigInt(Math.max(twos, 0));
  const rounded = divideHalfToEven(
    mantissa * factor(cappedShift, power),
    factor(-cappedShift, -power),
  );
  return rounded.toString() + "0".repeat(shift - cappedShift);
}

function significantDigits(magnitude: number, count: number): { digits: string; exponent: number } {
  if (magnitude === 0) return { digits: "0".repeat(count), exponent: 0 };
  // The exponent from toExponential can be one too high, and rounding can add a digit. So exponents
  // are tried upwards from one below it, until the number of digits is right.
  for (let exponent = Number(magnitude.toExponential().split("e")[1]) - 1; ; exponent++) {
    const digits = shiftedDigits(magnitude, count - 1 - exponent);
    if (digits.length === count) return { digits, exponent };
  }
}

function withPoint(digits: string, decimals: number, alternate: boolean): string {
  const point = digits.length - decimals;
  return digits.slice(0, point) + (decimals > 0 || alternate ? "." : "") + digits.slice(point);
}

function fixed(magnitude: number, decimals: number, alternate: boolean): string {
  const digits = shiftedDigits(magnitude, decimals).padStart(decimals + 1, "0");
  return withPoint(digits, decimals, alternate);
}

function scientific(magnitude: number, decimals: number, alternate: boolean): string {
  const { digits, exponent } = significantDigits(magnitude, decimals + 1);
  const power = String(Math.abs(exponent)).padStart(2, "0");
  return `${withPoint(digits, decimals, alternate)}e${exponent < 0 ? "-" : "+"}${power}`;
}

function hexadecimal(magnitude: number, precision: number | undefined, alternate: boolean): string {
  const { mantissa, power } = decompose(magnitude);
  const kept = Math.min(precision ?? 13, 13);
  const rounded = divideHalfToEven(mantissa, 16n ** BigInt(13 - kept));
  let digits = rounded.toString(16).padStart(kept + 1, "0");
  if (precision === undefined) digits = digits.replace(/(?<=.)0{1,13}$/, "");
  else digits = digits.padEnd(precision + 1, "0");
  const exponent = magnitude === 0 ? 0 : power + Number(FRACTION_BITS);
  return `${withPoint(digits, digits.length - 1, alternate)}p${exponent < 0 ? "" : "+"}${exponent}`;
}
