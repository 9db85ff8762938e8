import { eastAsianWidth } from "get-east-asian-width";
import picocolors from "picocolors";

export type Style = ReturnType<typeof picocolors.createColors>;

export function isTerminal(stream: { isTTY?: boolean }): boolean {
  return stream.isTTY === true && process.env.TERM !== "dumb";
}

/** Colours for text that is bound for `stream`: only on a terminal, and not under NO_COLOR. */
export function styleFor(stream: { isTTY?: boolean }): Style {
  return picocolors.createColors(isTerminal(stream) && !process.env.NO_COLOR);
}

/** For standard output. */
export const style: Style = styleFor(process.stdout);
export const errorStyle: Style = styleFor(process.stderr);

/** Colour codes and invisible marks. Node's `stripVTControlCharacters` can take quadratic time. */
const ZERO_WIDTH = /\p{Cc}\[\d+m|[\p{Mn}\p{Me}\p{Cf}]/gu;

/** The columns that text takes in a terminal. Loading string-width would add 30 ms to each command. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text.replace(ZERO_WIDTH, "")) {
    width += eastAsianWidth(character.codePointAt(0) ?? 0);
  }
  return width;
}

/** Fills a column of `width` with spaces after the text. */
export function padded(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - widthOf(text)));
}
