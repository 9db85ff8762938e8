export type Label = number;

/** A gap in the code, to be filled once it is known what follows it. */
export type Slot = number;

/** A statement's text, or one of the things that a plain function writes in another way. */
export type Piece =
  | string
  | { kind: "label"; label: Label }
  | { kind: "jump"; label: Label; condition: string | null }
  /** `label` follows it at once. */
  | { kind: "call"; label: Label; expression: string; afterwards: string }
  | { kind: "return"; value: string };

/**
 * The body of one function, as the cases of a `switch` on `$pc`.
 *
 * A temporary belongs to one place in the source and is never updated in place, so that code which
 * is entered a second time finds what it computed before the call that returns twice.
 */
export class StateMachine {
  readonly temporaries: string[] = [];
  /** By label. */
  readonly handlers: (Label | undefined)[] = [];
  /** Where an exception goes from the labels marked next. */
  handler: Label | undefined;
  /** The length of all that has been emitted. */
  characters = 0;
  readonly #slots: Piece[][] = [];
  #lastFilled: Slot = -1;
  #labelCount = 1;

  get pieces(): Piece[] {
    return this.#slots.flat();
  }

  emit(piece: Piece): void {
    this.fill(this.reserve(), piece);
  }

  reserve(): Slot {
    return this.#slots.push([]) - 1;
  }

  fill(slot: Slot, ...pieces: Piece[]): void {
    this.#slots[slot] = pieces;
    for (const piece of pieces) this.characters += textOf(piece).length;
    this.#lastFilled = Math.max(this.#lastFilled, slot);
  }

  hasEmittedSince(slot: Slot): boolean {
    return this.#lastFilled > slot;
  }

  newTemporary(): string {
    const name = `$t${this.temporaries.length}`;
    this.temporaries.push(name);
    return name;
  }

  /** Evaluates `expression` now, and gives the name that holds its value. */
  keep(expression: string): string {
    const temporary = this.newTemporary();
    this.emit(`${temporary} = ${expression};`);
    return temporary;
  }

  newLabel(): Label {
    return this.#labelCount++;
  }

  mark(label: Label): void {
    this.emit(this.place(label));
  }

  /** Returns the piece that marks the label, for a slot inside the current `try`. */
  place(label: Label): Piece {
    if (this.handler !== undefined) this.handlers[label] = this.handler;
    return { kind: "label", label };
  }

  jump(label: Label): void {
    this.emit(jumpTo(label));
  }

  jumpIf(condition: string, label: Label): void {
    this.emit(jumpIf(condition, label));
  }

  /** Makes a call that may give up the processor. At its label, `$v` is the result. */
  call(expression: string, afterwards: string = ""): void {
    const label = this.newLabel();
    this.emit({ kind: "call", label, expression, afterwards });
    this.mark(label);
  }

  return(value: string): void {
    this.emit({ kind: "return", value });
  }

  /** A point at which the function returns if `leaves` is true, and is later resumed. */
  giveWayIf(leaves: string): void {
    const label = this.newLabel();
    this.emit(`$f.pc = ${label}; if (${leaves}) return;`);
    this.mark(label);
  }

  /** The text of each piece, as the state machine has it. A label is always at the start of its line. */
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
