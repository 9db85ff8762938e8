/** A trace is everything that the processes of a run could observe, in order. */

export type TraceEvent =
  /** `pid` runs for the first time. */
  | { kind: "start"; pid: number }
  | { kind: "fork"; pid: number; child: number }
  /** `pid` calls Yield. A value that is no 32-bit integer is given as its description. */
  | { kind: "yield"; pid: number; target: number | string }
  /** The Yield of `pid` returns. */
  | { kind: "resume"; pid: number; value: number | string }
  | { kind: "exit"; pid: number }
  /** Output, the kernel's included. `pid` is 0 while the kernel loads. */
  | { kind: "print"; pid: number; text: string };

/** Packed, because tens of thousands of events cross two boundaries for each submission. */
export interface Trace {
  /** One for each event: `value << 9 | kind << 6 | form << 4 | pid`. */
  words: Int32Array;
  texts: string[];
}

export const EVENT = { start: 0, fork: 1, yield: 2, resume: 3, exit: 4, print: 5 } as const;

const VALUE_SHIFT = 9;
const KIND_SHIFT = 6;
const KIND_MASK = 7;
const PID_MASK = 15;

/** The forms of a value. In the last two it is an index in `texts`. */
const SMALL_NUMBER = 0;
const TEXT = 16;
const LARGE_NUMBER = 32;
const FORM_MASK = TEXT | LARGE_NUMBER;

/** More would not leave room for an index in `texts`. */
export const MOST_TRACE_EVENTS = 2 ** (31 - VALUE_SHIFT);

export class TraceRecorder {
  length = 0;
  #words = new Int32Array(256);
  readonly #texts: string[] = [];

  /** `value` is a 32-bit integer. */
  record(kind: number, pid: number, value: number): void {
    if ((value << VALUE_SHIFT) >> VALUE_SHIFT === value) this.#add(kind, pid | SMALL_NUMBER, value);
    else this.#add(kind, pid | LARGE_NUMBER, this.#indexOf(String(value)));
  }

  recordText(kind: number, pid: number, text: string): void {
    this.#add(kind, pid | TEXT, this.#indexOf(text));
  }

  finish(): Trace {
    return { words: this.#words.slice(0, this.length), texts: this.#texts };
  }

  #indexOf(text: string): number {
    if (this.#texts.at(-1) !== text) this.#texts.push(text);
    return this.#texts.length - 1;
  }

  #add(kind: number, formAndPid: number, value: number): void {
    if (this.length === this.#words.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.#words);
      this.#words = larger;
    }
    this.#words[this.length++] = (value << VALUE_SHIFT) | (kind << KIND_SHIFT) | formAndPid;
  }
}

export function traceLength(trace: Trace): number {
  return trace.words.length;
}

function valueIn(word: number, texts: string[]): number | string {
  const value = word >> VALUE_SHIFT;
  if ((word & FORM_MASK) === SMALL_NUMBER) return value;
  return word & TEXT ? (texts[value] ?? "") : Number(texts[value]);
}

const kindIn = (word: number): number => (word >> KIND_SHIFT) & KIND_MASK;

/** Undefined past the end. */
export function eventAt({ words, texts }: Trace, index: number): TraceEvent | undefined {
  const word = words[index];
  if (word === undefined) return undefined;
  const pid = word & PID_MASK;
  const value = valueIn(word, texts);
  switch (kindIn(word)) {
    case EVENT.start:
      return { kind: "start", pid };
    case EVENT.fork:
      return { kind: "fork", pid, child: Number(value) };
    case EVENT.yield:
      return { kind: "yield", pid, target: value };
    case EVENT.resume:
      return { kind: "resume", pid, value };
    case EVENT.exit:
      return { kind: "exit", pid };
    default:
      return { kind: "print", pid, text: String(value) };
  }
}

export function* eventsOf(trace: Trace): Generator<TraceEvent> {
  for (let index = 0, event; (event = eventAt(trace, index)); index++) yield event;
}

/**
 * The index of the first event that differs, or -1. The end of the shorter trace is a difference.
 * Events of the kind `ignoreValuesOf` need only agree in their pid.
 */
export function firstDifference(a: Trace, b: Trace, ignoreValuesOf?: TraceEvent["kind"]): number {
  const ignored = ignoreValuesOf === undefined ? -1 : EVENT[ignoreValuesOf];
  const shared = Math.min(a.words.length, b.words.length);
  for (let at = 0; at < shared; at++) {
    const wordA = a.words[at] ?? 0;
    const wordB = b.words[at] ?? 0;
    if (wordA === wordB && (wordA & FORM_MASK) === SMALL_NUMBER) continue;
    if (kindIn(wordA) !== kindIn(wordB) || (wordA & PID_MASK) !== (wordB & PID_MASK)) return at;
    if (kindIn(wordA) !== ignored && valueIn(wordA, a.texts) !== valueIn(wordB, b.texts)) return at;
  }
  return a.words.length === b.words.length ? -1 : shared;
}
