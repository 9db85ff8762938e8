/**
 * Writes the body of a plain function, which is one that is never suspended and so needs no state
 * machine (see function.ts). Its jumps become `break` statements out of nested blocks, which V8
 * optimises far better than the `switch` of a state machine.
 *
 *     case 1: if (!x) goto 3;    $l3: { for (;;) { if (!x) break $l3;
 *     x--; goto 1;                 x--; } }
 *     case 3:
 */
import type { Label, Piece } from "./state-machine.ts";

/**
 * The generated text of some consecutive pieces. A piece is a line of code, a call, a return, a
 * jump or a label. `end` is the index of the last piece.
 */
interface Span {
  text: string;
  end: number;
}

/**
 * Returns the pieces as nested blocks and loops. Every backward jump must be the end of a loop, and
 * no jump may lead into a loop.
 */
export function asBlocks(pieces: readonly Piece[]): string {
  const spans: Span[] = [];
  const firstJumps = new Map<Label, number>();
  const labelIndexes = new Map<Label, number>();
  const popTextFrom = (start: number): string =>
    spans
      .splice(spans.findLastIndex(({ end }) => end < start) + 1)
      .map(({ text }) => text)
      .join("\n");

  function textOf(piece: Piece, index: number): string {
    if (typeof piece === "string") return piece;
    switch (piece.kind) {
      case "call":
        return `$v = ${piece.expression}; ${piece.afterwards}`;
      case "return":
        return `return $.leavePlain($f, ${piece.value});`;
      case "jump": {
        const loopStart = labelIndexes.get(piece.label);
        if (loopStart !== undefined) return `for (;;) { ${popTextFrom(loopStart + 1)} }`;
        if (!firstJumps.has(piece.label)) firstJumps.set(piece.label, index);
        const jump = `break $l${piece.label};`;
        return piece.condition === null ? jump : `if (${piece.condition}) ${jump}`;
      }
      case "label": {
        labelIndexes.set(piece.label, index);
        const firstJump = firstJumps.get(piece.label);
        return firstJump === undefined ? "" : `$l${piece.label}: { ${popTextFrom(firstJump)} }`;
      }
    }
  }

  for (const [end, piece] of pieces.entries()) {
    const text = textOf(piece, end);
    if (text !== "") spans.push({ text, end });
  }
  return popTextFrom(0);
}
