/** Parses and formats the values that several staff commands share. */
import { InvalidArgumentError } from "commander";
import type { HandMarkedItem } from "#protocol";

export function parseNonNegativeNumber(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text.trim())) return Number(text);
  throw new InvalidArgumentError("Give a number, such as 10 or 7.5.");
}

export function parseSignedNumber(text: string): number {
  if (/^[+-]?\d+(\.\d+)?$/.test(text.trim())) return Number(text);
  throw new InvalidArgumentError("Give a number, such as 4 or -2.5.");
}

export function parsePercentage(text: string): number {
  const percent = parseNonNegativeNumber(text.replace(/%$/, ""));
  if (percent <= 100) return percent;
  throw new InvalidArgumentError("Give a percentage from 0 to 100.");
}

/** On the command line, "none" clears a value. */
export function noneAsNull(text: string | undefined): string | null | undefined {
  return text?.trim().toLowerCase() === "none" ? null : text;
}

export function formatSignedPoints(points: number): string {
  return `${points > 0 ? "+" : ""}${Math.round(points * 100) / 100}`;
}

export function formatItems(items: readonly HandMarkedItem[]): string | null {
  return items.map(({ name, points }) => `${name} (${points})`).join(", ") || null;
}
