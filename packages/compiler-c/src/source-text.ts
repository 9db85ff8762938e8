import type { Place } from "#analysis";
import type { Position } from "#umix";
import { toUtf8 } from "./bytes.ts";

const LINE_BREAK = /\r\n?|\n/g;
const LONGEST_EXCERPT = 200;
const NOT_CODE =
  /\/\*[^]*?(?:\*\/|$)|\/\/(?:\\\r?\n|[^\r\n])*|"(?:\\[^]|[^"\\\r\n])*"?|'(?:\\[^]|[^'\\\r\n])*'?/g;

/** A C file, and the way from clang's places in it to ours. */
export class SourceText {
  readonly text: string;
  readonly #lineStarts: number[];
  readonly #columnsByLine = new Map<number, number[]>();
  readonly #wordsByLine = new Map<number, Map<string, number>>();
  #code: string | undefined;

  constructor(text: string) {
    this.text = text;
    const breaks = [...text.matchAll(LINE_BREAK)];
    this.#lineStarts = [0, ...breaks.map((match) => match.index + match[0].length)];
  }

  /** The text with spaces in the place of comments and quoted text. */
  get code(): string {
    return (this.#code ??= this.text.replace(NOT_CODE, (part) => part.replace(/[^\r\n]/g, " ")));
  }

  /** clang counts columns in bytes of UTF-8, and after `#line` it may name any line. */
  position(claimedLine: number, byteColumn: number): Position {
    const line = Math.min(Math.max(claimedLine, 1), this.#lineStarts.length);
    return { line, column: this.#columns(line)[byteColumn - 1] ?? Math.max(byteColumn, 1) };
  }

  offset({ line, column }: Position): number {
    return (this.#lineStarts[line - 1] ?? this.text.length) + column - 1;
  }

  /** The start of the code from there on. */
  codeAt(position: Position | null): string {
    const at = position ? this.offset(position) : this.text.length;
    return this.code.slice(at, at + LONGEST_EXCERPT);
  }

  /** The word that starts there, or else one character. */
  placeAt(position: Position | null): Place {
    return { position, length: /^[\w$]+/.exec(this.codeAt(position))?.[0].length ?? 1 };
  }

  /** Where `name` first stands in that line, or else the line's start. */
  find(name: string, claimedLine: number): Position {
    const { line } = this.position(claimedLine, 1);
    let words = this.#wordsByLine.get(line);
    if (words === undefined) {
      const code = this.code.slice(this.#lineStarts[line - 1], this.#lineStarts[line]);
      const lastToFirst = [...code.matchAll(/[\w$]+/g)].reverse();
      words = new Map(lastToFirst.map((word) => [word[0], word.index + 1]));
      this.#wordsByLine.set(line, words);
    }
    return { line, column: words.get(name) ?? 1 };
  }

  #columns(line: number): number[] {
    let columns = this.#columnsByLine.get(line);
    if (columns) return columns;
    columns = [];
    let column = 1;
    const start = this.#lineStarts[line - 1] ?? this.text.length;
    for (const character of `${this.text.slice(start, this.#lineStarts[line])} `) {
      for (let bytes = toUtf8(character).length; bytes > 0; bytes--) columns.push(column);
      column += character.length;
    }
    this.#columnsByLine.set(line, columns);
    return columns;
  }
}
