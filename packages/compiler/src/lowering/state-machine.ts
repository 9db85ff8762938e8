export type Label = number;

/** A reserved gap in the emitted code. It is filled later, once the code after it is known. */
export type CodeSlot = number;

/**
 * A piece of emitted code. Labels, jumps, calls and returns are kept as data, because they are
 * written differently in a function that needs no state machine (see plain-body.ts).
 */
export type Piece =
  | string
  | { kind: "label"; label: Label }
  | { kind: "jump"; label: Label; condition: string | null }
  /**
   * A call. `label` is where it returns to, and must be the next piece. `afterwards` is code that
   * runs directly after `expression`, before the check for whether the function is being suspended.
   */
  | { kind: "call"; label: Label; expression: string; afterwards: string }
  | { kind: "return"; value: string };

/**
 * The body of one function, as the cases of a `switch` on `$pc`, which is the label to run next.
 * `$f.pc` saves that label in the frame, for resuming. `$.leaving` is true while the stack is
 * unwound to suspend the process.
 *
 * Each temporary belongs to one place in the source, and is not reused for another. So when a call
 * such as SaveContext returns a second time, the code after it still finds the values that were
 * computed before the call.
 */
export class StateMachine {
  readonly temporaries: string[] = [];
  /** For each label inside a `try`, the label of its exception handler. */
  readonly handlers: (Label | undefined)[] = [];
  /** The exception handler for the labels that are marked from now on. */
  handler: Label | undefined;
  /** The length of all the code that has been emitted. */
  codeLength = 0;
  readonly #slots: Piece[][] = [];
  #lastFilled: CodeSlot = -1;
  #labelCount = 1;

  get pieces(): Piece[] {
    return this.#slots.flat();
  }

  emit(piece: Piece): void {
    this.fill(this.reserve(), piece);
  }

  reserve(): CodeSlot {
    return this.#slots.push([]) - 1;
  }

  fill(slot: CodeSlot, ...pieces: Piece[]): void {
    this.#slots[slot] = pieces;
    for (const piece of pieces) this.codeLength += textOf(piece).length;
    this.#lastFilled = Math.max(this.#lastFilled, slot);
  }

  hasEmittedSince(slot: CodeSlot): boolean {
    return this.#lastFilled > slot;
  }

  newTemporary(): string {
    const name = `$t${this.temporaries.length}`;
    this.temporaries.push(name);
    return name;
  }

  /** Emits code that evaluates `expression` now, and returns the temporary that holds its value. */
  storeInTemporary(expression: string): string {
    const temporary = this.newTemporary();
    this.emit(`${temporary} = ${expression};`);
    return temporary;
  }

  newLabel(): Label {
    return this.#labelCount++;
  }

  emitLabel(label: Label): void {
    this.emit(this.labelPiece(label));
  }

  /**
   * Gives the label the current exception handler, and returns the piece that marks it, for use
   * with `fill`.
   */
  labelPiece(label: Label): Piece {
    if (this.handler !== undefined) this.handlers[label] = this.handler;
    return { kind: "label", label };
  }

  jump(label: Label): void {
    this.emit(jumpTo(label));
  }

  jumpIf(condition: string, label: Label): void {
    this.emit(jumpIf(condition, label));
  }

  /** Emits a call that may suspend the function. In the code that follows, `$v` is its result. */
  call(expression: string, afterwards: string = ""): void {
    const label = this.newLabel();
    this.emit({ kind: "call", label, expression, afterwards });
    this.emitLabel(label);
  }

  return(value: string): void {
    this.emit({ kind: "return", value });
  }

  /** Emits a point at which the function is suspended if `condition` is true. */
  suspendIf(condition: string): void {
    const label = this.newLabel();
    this.emit(`$f.pc = ${label}; if (${condition}) return;`);
    this.emitLabel(label);
  }

  /** The text of each piece in the state machine. A label is always at the start of its line. */
  get lines(): string[] {
    return this.pieces.map(textOf).filter((line) => line !== "");
  }

  toString(): string {
    return this.lines.join("\n");
  }
}

export function jumpTo(label: Label): Piece {
  return { kind: "jump", label, condition: null };
}

export function jumpIf(condition: string, label: Label): Piece {
  return { kind: "jump", label, condition };
}

function textOf(piece: Piece): string {
  if (typeof piece === "string") return piece;
  switch (piece.kind) {
    case "label":
      return `case ${piece.label}: $f.pc = ${piece.label};`;
    case "jump": {
      const jump = `$pc = ${piece.label}; continue;`;
      return piece.condition === null ? jump : `if (${piece.condition}) { ${jump} }`;
    }
    case "call":
      return `$f.pc = ${piece.label}; $v = ${piece.expression}; ${piece.afterwards}if ($.leaving) return;`;
    case "return":
      return `return ${piece.value};`;
  }
}
