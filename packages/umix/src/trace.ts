/** A trace is everything that the processes of a run could observe, in order. */

export type TraceEvent =
  /** `pid` runs for the first time. */
  | { kind: "start"; pid: number }
  | { kind: "fork"; pid: number; child: number }
  /** `pid` calls Yield. A target that is not a 32-bit integer is stored as text. */
  | { kind: "yield"; pid: number; target: number | string }
  /** The Yield of `pid` returns. */
  | { kind: "resume"; pid: number; value: number | string }
  | { kind: "exit"; pid: number }
  /** A process or the kernel prints. `pid` is 0 while the kernel loads. */
  | { kind: "print"; pid: number; text: string };

/**
 * A trace is packed into integers, because tens of thousands of events are copied for each
 * submission: out of the sandbox's V8 isolate, and then from the sandbox's child process to its
 * parent.
 */
export interface Trace {
  /** Each event is one word: `value << 9 | kind << 6 | form << 4 | pid`. */
  words: Int32Array;
  texts: string[];
}

export const EVENT = { start: 0, fork: 1, yield: 2, resume: 3, exit: 4, print: 5 } as const;

const VALUE_SHIFT = 9;
const KIND_SHIFT = 6;
const KIND_MASK = 7;
const PID_MASK = 15;

/**
 * The two `form` bits of a word say how its value is stored. A SMALL_NUMBER is in the word itself.
 * For TEXT and LARGE_NUMBER, the word holds an index into `texts`.
 */
const SMALL_NUMBER = 0;
const TEXT = 16;
const LARGE_NUMBER = 32;
const FORM_MASK = TEXT | LARGE_NUMBER;

/** With more events than this, an index into `texts` might not fit into a word. */
export const MAX_TRACE_EVENTS = 2 ** (31 - VALUE_SHIFT);

/**
 * Most runs record no event. V8 allocates a typed array of up to this many words much faster than a
 * longer one.
 */
const INITIAL_CAPACITY = 16;

export class TraceRecorder {
  length = 0;
  #words = new Int32Array(INITIAL_CAPACITY);
  readonly #texts: string[] = [];

  /** Appends an event whose `value` is a 32-bit integer. */
  record(kind: number, pid: number, value: number): void {
    if ((value << VALUE_SHIFT) >> VALUE_SHIFT === value) this.#add(kind, pid | SMALL_NUMBER, value);
    else this.#add(kind, pid | LARGE_NUMBER, this.#storeText(String(value)));
  }

  recordText(kind: number, pid: number, text: string): void {
    this.#add(kind, pid | TEXT, this.#storeText(text));
  }

  finish(): Trace {
    return { words: this.#words.slice(0, this.length), texts: this.#texts };
  }

  /** Appends the text unless it repeats the last one, and returns its index. */
  #storeText(text: string): number {
    if (this.#texts.at(-1) !== text) this.#texts.push(text);
    return this.#texts.length - 1;
  }

  #add(kind: number, formAndPid: number, value: number): void {
    if (this.length === this.#words.length) {
      const larger = new Int32Array(this.length * 4);
      larger.set(this.#words);
      this.#words = larger;
    }
    this.#words[this.length++] = (value << VALUE_SHIFT) | (kind << KIND_SHIFT) | formAndPid;
  }
}

export function traceLength(trace: Trace): number {
  return trace.words.length;
}

function decodeValue(word: number, texts: string[]): number | string {
  const value = word >> VALUE_SHIFT;
  if ((word & FORM_MASK) === SMALL_NUMBER) return value;
  const text = texts[value];
  if (text === undefined) throw new Error(`A trace refers to text ${value}, which it lacks`);
  return word & TEXT ? text : Number(text);
}

const decodeKind = (word: number): number => (word >> KIND_SHIFT) & KIND_MASK;

/** Unpacks the event at `index`. Returns undefined if the trace has no such event. */
export function eventAt({ words, texts }: Trace, index: number): TraceEvent | undefined {
  const word = words[index];
  if (word === undefined) return undefined;
  const pid = word & PID_MASK;
  const value = decodeValue(word, texts);
  switch (decodeKind(word)) {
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
 * Returns the index of the first event that differs, or -1 if the traces are equal. If one trace is
 * a prefix of the other, the result is the length of the shorter trace. The values of events of the
 * kind `ignoreValuesOf` are not compared.
 */
export function firstDifference(a: Trace, b: Trace, ignoreValuesOf?: TraceEvent["kind"]): number {
  const ignored = ignoreValuesOf === undefined ? -1 : EVENT[ignoreValuesOf];
  const commonLength = Math.min(a.words.length, b.words.length);
  for (let at = 0; at < commonLength; at++) {
    const wordA = a.words[at] ?? 0;
    const wordB = b.words[at] ?? 0;
    if (wordA === wordB && (wordA & FORM_MASK) === SMALL_NUMBER) continue;
    if (decodeKind(wordA) !== decodeKind(wordB) || (wordA & PID_MASK) !== (wordB & PID_MASK))
      return at;
    if (
      decodeKind(wordA) !== ignored &&
      decodeValue(wordA, a.texts) !== decodeValue(wordB, b.texts)
    )
      return at;
  }
  return a.words.length === b.words.length ? -1 : commonLength;
}
