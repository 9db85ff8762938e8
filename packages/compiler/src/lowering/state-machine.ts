export type Label = number;

/** A gap in the code, to be filled once it is known what follows it. */
export type Slot = number;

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
  readonly #pieces: string[] = [];
  #lastFilled: Slot = -1;
  #labelCount = 1;

  emit(statement: string): void {
    this.fill(this.reserve(), statement);
  }

  reserve(): Slot {
    return this.#pieces.push("") - 1;
  }

  fill(slot: Slot, statement: string): void {
    this.#pieces[slot] = statement;
    this.characters += statement.length;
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
    if (this.handler !== undefined) this.handlers[label] = this.handler;
    this.emit(`case ${label}: $f.pc = ${label};`);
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
    this.emit(`$f.pc = ${label}; $v = ${expression}; ${afterwards}if ($.leaving) return;`);
    this.mark(label);
  }

  /** A point at which the function returns if `leaves` is true, and is later resumed. */
  giveWayIf(leaves: string): void {
    const label = this.newLabel();
    this.emit(`$f.pc = ${label}; if (${leaves}) return;`);
    this.mark(label);
  }

  /** What has been emitted, in order. A label is always at the start of a piece. */
  get pieces(): string[] {
    return this.#pieces.filter((piece) => piece !== "");
  }

  toString(): string {
    return this.pieces.join("\n");
  }
}

export function jumpTo(label: Label): string {
  return `$pc = ${label}; continue;`;
}

export function jumpIf(condition: string, label: Label): string {
  return `if (${condition}) { ${jumpTo(label)} }`;
}
