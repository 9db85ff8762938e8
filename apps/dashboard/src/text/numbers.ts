const NUMBER = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });
const SIGNED_NUMBER = new Intl.NumberFormat("en-US", {
  maximumFractionDigits: 2,
  signDisplay: "exceptZero",
});

/** Formats a number. Null is shown as a dash, so that it cannot be taken for zero. */
export function formatNumber(value: number | null): string {
  return value === null ? "–" : NUMBER.format(value);
}

export function formatSigned(value: number): string {
  return SIGNED_NUMBER.format(value).replace("-", "−");
}

/**
 * Formats a fraction as a percentage. Rounding never produces 100% unless `part` equals `whole`, or
 * 0% unless `part` is 0.
 */
export function formatPercent(part: number, whole: number): string {
  if (whole === 0) return "–";
  const percent = Math.round((100 * part) / whole);
  return `${part > 0 && part < whole ? Math.min(99, Math.max(1, percent)) : percent}%`;
}
