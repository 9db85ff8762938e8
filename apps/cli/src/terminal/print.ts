/** Results go to standard output. Progress, warnings and failures go to standard error. */
import type { Failure } from "../failure.ts";
import { escapeJson, escapeText } from "./escape.ts";
import { errorStyle, widthOf } from "./style.ts";

/**
 * Prints a line without escaping it, so that it can have colours. Users' text must go through
 * escape.ts first.
 */
export function print(text = ""): void {
  process.stdout.write(`${text}\n`);
}

/** Prints a line to standard error, also without escaping it. */
export function printToStderr(text = ""): void {
  process.stderr.write(`${text}\n`);
}

/** Prints a value as one line of JSON. */
export function printJson(value: unknown): void {
  print(escapeJson(JSON.stringify(value)));
}

/**
 * Prints a file's content, such as CSV. It is escaped on a terminal, and written unchanged to a
 * pipe or a file.
 */
export function printFile(content: string | Uint8Array): void {
  if (!process.stdout.isTTY) {
    process.stdout.write(content);
    return;
  }
  const text = typeof content === "string" ? content : new TextDecoder().decode(content);
  process.stdout.write(escapeText(text.replaceAll("\r\n", "\n")));
}

export function printWarning(message: string): void {
  printToStderr(`${errorStyle.yellow("Warning:")} ${escapeText(message)}`);
}

export function printFailure({ message, hint }: Failure): void {
  printToStderr(errorStyle.red(wrap(escapeText(message), 0, process.stderr)));
  if (hint !== null) printToStderr(indent(wrap(escapeText(hint), 0, process.stderr)));
}

export function indent(text: string, columns = 2): string {
  return text.replace(/^(?=.)/gm, " ".repeat(columns));
}

/** Lines are wrapped this many columns early, so that they still fit after being indented. */
const MARGIN = 5;

/**
 * Breaks prose between words if `stream`, on which it will be printed, is a terminal. For a file or
 * a pipe each message stays one line.
 */
export function wrap(
  text: string,
  hangingIndent = 0,
  stream: NodeJS.WriteStream = process.stdout,
): string {
  const { columns } = stream;
  if (!columns) return text;
  const wrapLine = (line: string): string => {
    let used = -1;
    const words = line.split(" ").map((word, index) => {
      const fits = index === 0 || used + 1 + widthOf(word) <= columns - MARGIN;
      used = (fits ? used + 1 : hangingIndent) + widthOf(word);
      return index === 0 ? word : (fits ? " " : `\n${" ".repeat(hangingIndent)}`) + word;
    });
    return words.join("");
  };
  return text.split("\n").map(wrapLine).join("\n");
}
