/**
 * Turns a recording (a tape) into events, and tracks which cars hold each semaphore and which wait
 * for it. An event is a car's memory access, semaphore call or move along the road. An Acquisition
 * is a Wait that succeeds, either immediately or when a Signal wakes it (see acts.ts).
 */
import type { Entry, RecordedChange, RecordedEvent, RecordedRead, Tape } from "#protocol";
import { variableNameOf } from "#umix";
import { PLAIN_KINDS, isAccess } from "./acts.ts";
import type { Access, Act, BlockingAct, Semaphore, Signal, Take } from "./acts.ts";

interface SemaphoreRecord {
  semaphore: Semaphore;
  waiting: BlockingAct[];
  /**
   * The Acquisitions that have not been released, the oldest first. A semaphore that started at 0
   * is used for waking and not as a lock, so it has none.
   */
  holds: Take[];
  /**
   * The Signals that were made while no car held the semaphore, and that no Wait has used up yet.
   */
  surplus: Signal[];
  /** If car B signals a semaphore that car A holds, this maps A's pid to B's Signal. */
  releasedOnBehalfOf: Map<number, Signal>;
}

export interface ParsedTape {
  acts: Act[];
  semaphores: Semaphore[];
  /** The Waits in which cars are still blocked at the end. */
  waits: BlockingAct[];
  /** The acquisitions that were never released. */
  holds: Take[];
}

type ActBase = Pick<Act, "index" | "at" | "pid" | "line" | "held">;

function moduleVariablesIn({ entries, tables }: Tape): Set<string> {
  const scopes = new Set(entries.map(({ statics }) => statics));
  const declared = tables.flatMap(({ cells }, table) => (scopes.has(table) ? cells : []));
  const assigned = entries
    .flatMap(({ changes }) => changes)
    .filter(({ table }) => scopes.has(table));
  return new Set(
    [...declared.map(([key]) => key), ...assigned.map(({ key }) => key)].map(variableNameOf),
  );
}

class TapeReader {
  readonly acts: Act[] = [];
  readonly records: SemaphoreRecord[] = [];
  readonly #moduleVariables: Set<string>;
  #haveCarsArrived = false;

  constructor(tape: Tape) {
    this.#moduleVariables = moduleVariablesIn(tape);
  }

  read(entry: Entry): void {
    for (const read of entry.reads) this.#access(entry, read);
    for (const change of entry.changes) this.#access(entry, change);
    if (entry.event) this.#event(entry, entry.event);
  }

  #baseOf({ at, pid, line }: Pick<Entry, "at" | "pid" | "line">): ActBase {
    const held = this.records.flatMap(({ holds }) => holds.filter((hold) => hold.pid === pid));
    return { index: this.acts.length, at, pid, line, held };
  }

  #isModuleLevel(
    { stack, statics }: Entry,
    { name, table }: RecordedRead | RecordedChange,
  ): boolean {
    if (table === statics) return true;
    const [variable = ""] = name.split(/[.[]/, 1);
    return this.#moduleVariables.has(variable) && stack.every(({ locals }) => locals !== table);
  }

  #access(entry: Entry, place: RecordedRead | RecordedChange): void {
    if (!this.#isModuleLevel(entry, place)) return;
    const access = {
      ...this.#baseOf(entry),
      name: place.name,
      cell: `${place.table} ${place.key}`,
    };
    if ("value" in place) {
      this.acts.push({ ...access, kind: "read", value: place.value, isChange: false });
      return;
    }
    const { before, after } = place;
    this.acts.push({ ...access, kind: "write", value: after, isChange: before !== after });
    // The result of Seminit may pass through a local. So the semaphore is named after the next
    // module-level variable that is assigned its id.
    const newest = this.records.at(-1)?.semaphore;
    if (!this.#haveCarsArrived && newest?.name === null && after === String(newest.id))
      newest.name = place.name;
  }

  #event(entry: Entry, { kind, value }: RecordedEvent): void {
    const plain = PLAIN_KINDS.find((one) => one === kind);
    if (plain) this.acts.push({ ...this.#baseOf(entry), kind: plain });
    if (kind === "arrives") this.#haveCarsArrived = true;
    if (kind === "seminit") {
      const semaphore: Semaphore = {
        id: this.records.length,
        start: Number(value),
        line: entry.line,
        name: null,
      };
      this.records.push({
        semaphore,
        waiting: [],
        holds: [],
        surplus: [],
        releasedOnBehalfOf: new Map(),
      });
    }
    // A Wait or a Signal with an invalid id does nothing.
    const record = this.records[Number(value)];
    if (record === undefined) return;
    const { semaphore } = record;
    const call = { ...this.#baseOf(entry), semaphore, idRead: this.#idReadOf(entry, semaphore) };
    if (kind === "passes")
      this.#take(record, { ...call, kind: "acquires", wokenBy: null, surplus: null });
    if (kind === "blocks") this.#block(record, { ...call, kind: "blocks" });
    if (kind === "signal") this.#signal(record, { ...call, kind: "signals", releases: null });
  }

  #idReadOf({ pid }: Entry, { id }: Semaphore): Access | null {
    const last = this.acts.findLast((act) => act.pid === pid && act.kind !== "preempted");
    return last && isAccess(last) && last.kind === "read" && last.value === String(id)
      ? last
      : null;
  }

  #block(record: SemaphoreRecord, block: BlockingAct): void {
    this.acts.push(block);
    record.waiting.push(block);
  }

  #take({ semaphore, holds, surplus }: SemaphoreRecord, take: Take): void {
    this.acts.push(take);
    if (semaphore.start <= 0) return;
    if (holds.length >= semaphore.start) take.surplus = surplus.shift() ?? null;
    holds.push(take);
  }

  #signal(record: SemaphoreRecord, signal: Signal): void {
    const { semaphore, holds, waiting, surplus, releasedOnBehalfOf } = record;
    this.acts.push(signal);
    const own = holds.findIndex(({ pid }) => pid === signal.pid);
    signal.releases = holds.splice(Math.max(own, 0), 1)[0] ?? null;
    if (own < 0 && semaphore.start > 0) {
      // This car signals without holding the semaphore. If another car already released it on this
      // car's behalf, then that earlier Signal is the surplus one, which matches no Wait.
      const unmatched = releasedOnBehalfOf.get(signal.pid) ?? signal;
      releasedOnBehalfOf.delete(signal.pid);
      if (signal.releases === null) surplus.push(unmatched);
      else releasedOnBehalfOf.set(signal.releases.pid, unmatched);
    }
    const woken = waiting.shift();
    if (woken === undefined) return;
    const moment = this.#baseOf({ ...woken, at: signal.at });
    this.#take(record, { ...woken, ...moment, kind: "acquires", wokenBy: signal, surplus: null });
  }
}

export function readTape(tape: Tape): ParsedTape {
  const reader = new TapeReader(tape);
  for (const entry of tape.entries) reader.read(entry);
  const { acts, records } = reader;
  return {
    acts,
    semaphores: records.map(({ semaphore }) => semaphore),
    waits: records.flatMap(({ waiting }) => waiting).sort((one, other) => one.pid - other.pid),
    holds: records.flatMap(({ holds }) => holds),
  };
}
