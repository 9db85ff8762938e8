import { parser as cParser } from "@lezer/cpp";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { parser as javascriptParser } from "@lezer/javascript";
import type { Language } from "../text/labels.ts";

export interface HighlightedToken {
  text: string;
  className: string;
}

const PARSERS = { typescript: javascriptParser.configure({ dialect: "ts" }), c: cParser };

/** Parsing stops after this long, and the rest of the file is left uncoloured. */
const PARSE_BUDGET_MS = 250;

/** Returns the tokens of each line. They cover all of `text` except its newlines. */
export function highlight(text: string, language: Language): HighlightedToken[][] {
  const parse = PARSERS[language].startParse(text);
  const deadline = performance.now() + PARSE_BUDGET_MS;
  const lines: HighlightedToken[][] = [[]];
  try {
    let tree = parse.advance();
    for (; tree === null; tree = parse.advance()) {
      if (parse.stoppedAt === null && performance.now() > deadline) parse.stopAt(parse.parsedPos);
    }
    const putText = (piece: string, className: string): void =>
      void lines.at(-1)?.push({ text: piece, className });
    highlightCode(text, tree, classHighlighter, putText, () => lines.push([]));
    return lines;
  } catch (error) {
    // A RangeError means that the code is nested too deeply for the stack. The file is then shown
    // uncoloured.
    if (!(error instanceof RangeError)) throw error;
    return text.split("\n").map((line) => [{ text: line, className: "" }]);
  }
}
