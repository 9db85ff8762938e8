import { eastAsianWidth } from "get-east-asian-width";
import picocolors from "picocolors";

export type Style = ReturnType<typeof picocolors.createColors>;

export function isTerminal(stream: { isTTY?: boolean }): boolean {
  return stream.isTTY === true && process.env.TERM !== "dumb";
}

/**
 * Returns the colours for text that is written to `stream`. Colours are used only if the stream is
 * a terminal and NO_COLOR is unset.
 */
export function styleFor(stream: { isTTY?: boolean }): Style {
  return picocolors.createColors(isTerminal(stream) && !process.env.NO_COLOR);
}

/** `style` is for standard output, and `errorStyle` for standard error. */
export const style: Style = styleFor(process.stdout);
export const errorStyle: Style = styleFor(process.stderr);

/**
 * This matches colour codes and zero-width characters. Node's `stripVTControlCharacters` is not
 * used, because it can take quadratic time.
 */
const ZERO_WIDTH = /\p{Cc}\[\d+m|[\p{Mn}\p{Me}\p{Cf}]/gu;

/**
 * Returns how many columns the text takes in a terminal. The library string-width is not used,
 * because loading it adds 30 ms to each command.
 */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text.replace(ZERO_WIDTH, "")) {
    width += eastAsianWidth(character.codePointAt(0) ?? 0);
  }
  return width;
}

/** Appends spaces to the text until it takes `width` columns in a terminal. */
export function padded(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - widthOf(text)));
}
