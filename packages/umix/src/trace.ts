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
  /** Two for each event: `kind << 5 | isText << 4 | pid`, then a number or an index in `texts`. */
  words: Int32Array;
  texts: string[];
}

export const EVENT = { start: 0, fork: 1, yield: 2, resume: 3, exit: 4, print: 5 } as const;

const KIND_SHIFT = 5;
const IS_TEXT = 16;
const PID_MASK = 15;

export class TraceRecorder {
  length = 0;
  private words = new Int32Array(512);
  private readonly texts: string[] = [];

  record(kind: number, pid: number, value: number): void {
    const at = this.length++ * 2;
    if (at === this.words.length) {
      const larger = new Int32Array(at * 2);
      larger.set(this.words);
      this.words = larger;
    }
    this.words[at] = (kind << KIND_SHIFT) | pid;
    this.words[at + 1] = value;
  }

  recordText(kind: number, pid: number, text: string): void {
    if (this.texts.at(-1) !== text) this.texts.push(text);
    this.record(kind, pid | IS_TEXT, this.texts.length - 1);
  }

  finish(): Trace {
    return { words: this.words.slice(0, this.length * 2), texts: this.texts };
  }
}

export function traceLength(trace: Trace): number {
  return trace.words.length >> 1;
}

/** Undefined past the end. */
export function eventAt({ words, texts }: Trace, index: number): TraceEvent | undefined {
  const head = words[index * 2];
  const word = words[index * 2 + 1];
  if (head === undefined || word === undefined) return undefined;
  const pid = head & PID_MASK;
  const value = head & IS_TEXT ? (texts[word] ?? "") : word;
  switch (head >> KIND_SHIFT) {
    case EVENT.start:
      return { kind: "start", pid };
    case EVENT.fork:
      return { kind: "fork", pid, child: word };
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
  for (let at = 0; at < shared; at += 2) {
    const headA = a.words[at] ?? 0;
    const headB = b.words[at] ?? 0;
    if ((headA | IS_TEXT) !== (headB | IS_TEXT)) return at / 2;
    if (headA >> KIND_SHIFT === ignored) continue;
    const wordA = a.words[at + 1] ?? 0;
    const wordB = b.words[at + 1] ?? 0;
    const same = headA & IS_TEXT ? a.texts[wordA] === b.texts[wordB] : wordA === wordB;
    if (headA !== headB || !same) return at / 2;
  }
  return a.words.length === b.words.length ? -1 : shared / 2;
}
