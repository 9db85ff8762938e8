import type { SourceRange } from "#analysis";
import type { Position } from "#umix";
import { toUtf8 } from "./bytes.ts";

const LINE_BREAK = /\r\n?|\n/g;
const MAX_EXCERPT_LENGTH = 200;
const NOT_CODE =
  /\/\*[^]*?(?:\*\/|$)|\/\/(?:\\\r?\n|[^\r\n])*|"(?:\\[^]|[^"\\\r\n])*"?|'(?:\\[^]|[^'\\\r\n])*'?/g;

/**
 * The text of a C file. It converts clang's positions, whose columns count UTF-8 bytes, to
 * positions whose columns count UTF-16 code units.
 */
export class SourceText {
  readonly text: string;
  readonly #lineStarts: number[];
  /** For each line, the UTF-16 column of each of its UTF-8 bytes. */
  readonly #columnsByLine = new Map<number, number[]>();
  /** For each line, the column at which each word first occurs. */
  readonly #wordsByLine = new Map<number, Map<string, number>>();
  #code: string | undefined;

  constructor(text: string) {
    this.text = text;
    const breaks = [...text.matchAll(LINE_BREAK)];
    this.#lineStarts = [0, ...breaks.map((match) => match.index + match[0].length)];
  }

  /** The text with its comments and quoted text replaced by spaces. */
  get code(): string {
    return (this.#code ??= this.text.replace(NOT_CODE, (part) => part.replace(/[^\r\n]/g, " ")));
  }

  /**
   * Converts one of clang's positions. After a `#line`, clang may report a line that does not
   * exist, so the line is clamped to the file.
   */
  position(reportedLine: number, byteColumn: number): Position {
    const line = Math.min(Math.max(reportedLine, 1), this.#lineStarts.length);
    return { line, column: this.#columns(line)[byteColumn - 1] ?? Math.max(byteColumn, 1) };
  }

  offset({ line, column }: Position): number {
    return (this.#lineStarts[line - 1] ?? this.text.length) + column - 1;
  }

  /** Returns a short excerpt of `code`, starting at `position`. */
  codeAt(position: Position | null): string {
    const at = position ? this.offset(position) : this.text.length;
    return this.code.slice(at, at + MAX_EXCERPT_LENGTH);
  }

  /**
   * Returns the range to underline at `position`: the word that starts there, or else one
   * character.
   */
  rangeAt(position: Position | null): SourceRange {
    return { position, length: /^[\w$]+/.exec(this.codeAt(position))?.[0].length ?? 1 };
  }

  /**
   * Returns the position of the first occurrence of `name` on line `reportedLine`, or the start of
   * that line if there is none.
   */
  find(name: string, reportedLine: number): Position {
    const { line } = this.position(reportedLine, 1);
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
