/**
 * Turns a recording into events, and tracks which cars hold each semaphore and which wait
 * for it. An event is a car's memory access, semaphore call or move along the road. An Acquisition
 * is a Wait that succeeds, either immediately or when a Signal wakes it (see events.ts).
 */
import type { Entry, RecordedChange, RecordedEvent, RecordedRead, RawRecording } from "#protocol";
import { variableNameOf } from "#umix";
import { DATALESS_EVENT_KINDS, isAccess } from "./events.ts";
import type { Access, CarEvent, BlockedWait, Semaphore, Signal, Acquisition } from "./events.ts";

interface SemaphoreRecord {
  semaphore: Semaphore;
  waiting: BlockedWait[];
  /**
   * The Acquisitions that have not been released, the oldest first. A semaphore that started at 0
   * is used for signalling and not as a lock, so its list stays empty.
   */
  unreleased: Acquisition[];
  /**
   * The Signals that were made while no car held the semaphore, and that no Wait has used up yet.
   */
  surplusSignals: Signal[];
  /** If car B signals a semaphore that car A holds, this maps A's pid to B's Signal. */
  releasedOnBehalfOf: Map<number, Signal>;
}

export interface ParsedRecording {
  events: CarEvent[];
  semaphores: Semaphore[];
  /** The Waits in which cars are still blocked at the end. */
  blockedWaits: BlockedWait[];
  /** The acquisitions that were never released. */
  unreleased: Acquisition[];
}

type CarEventBase = Pick<CarEvent, "index" | "at" | "pid" | "line" | "held">;

function moduleVariablesIn({ entries, tables }: RawRecording): Set<string> {
  const scopes = new Set(entries.map(({ statics }) => statics));
  const declared = tables.flatMap(({ cells }, table) => (scopes.has(table) ? cells : []));
  const assigned = entries
    .flatMap(({ changes }) => changes)
    .filter(({ table }) => scopes.has(table));
  return new Set(
    [...declared.map(([key]) => key), ...assigned.map(({ key }) => key)].map(variableNameOf),
  );
}

class RecordingReader {
  readonly events: CarEvent[] = [];
  readonly records: SemaphoreRecord[] = [];
  readonly #moduleVariables: Set<string>;
  #haveCarsArrived = false;

  constructor(recording: RawRecording) {
    this.#moduleVariables = moduleVariablesIn(recording);
  }

  read(entry: Entry): void {
    for (const read of entry.reads) this.#access(entry, read);
    for (const change of entry.changes) this.#access(entry, change);
    if (entry.event) this.#readSystemEvent(entry, entry.event);
  }

  #baseOf({ at, pid, line }: Pick<Entry, "at" | "pid" | "line">): CarEventBase {
    const held = this.records.flatMap(({ unreleased }) =>
      unreleased.filter((acquisition) => acquisition.pid === pid),
    );
    return { index: this.events.length, at, pid, line, held };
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
      this.events.push({ ...access, kind: "read", value: place.value, isChange: false });
      return;
    }
    const { before, after } = place;
    this.events.push({ ...access, kind: "write", value: after, isChange: before !== after });
    // The result of Seminit may pass through a local. So the semaphore is named after the next
    // module-level variable that is assigned its id.
    const newest = this.records.at(-1)?.semaphore;
    if (!this.#haveCarsArrived && newest?.name === null && after === String(newest.id))
      newest.name = place.name;
  }

  #readSystemEvent(entry: Entry, { kind, value }: RecordedEvent): void {
    const datalessKind = DATALESS_EVENT_KINDS.find((one) => one === kind);
    if (datalessKind) this.events.push({ ...this.#baseOf(entry), kind: datalessKind });
    if (kind === "arrives") this.#haveCarsArrived = true;
    if (kind === "seminit") {
      const semaphore: Semaphore = {
        id: this.records.length,
        initialValue: Number(value),
        line: entry.line,
        name: null,
      };
      this.records.push({
        semaphore,
        waiting: [],
        unreleased: [],
        surplusSignals: [],
        releasedOnBehalfOf: new Map(),
      });
    }
    // A Wait or a Signal with an invalid id does nothing.
    const record = this.records[Number(value)];
    if (record === undefined) return;
    const { semaphore } = record;
    const call = { ...this.#baseOf(entry), semaphore, idRead: this.#idReadOf(entry, semaphore) };
    if (kind === "passes")
      this.#acquire(record, { ...call, kind: "acquires", wokenBy: null, surplusSignal: null });
    if (kind === "blocks") this.#block(record, { ...call, kind: "blocks" });
    if (kind === "signal") this.#signal(record, { ...call, kind: "signals", releases: null });
  }

  #idReadOf({ pid }: Entry, { id }: Semaphore): Access | null {
    const last = this.events.findLast(
      (carEvent) => carEvent.pid === pid && carEvent.kind !== "preempted",
    );
    return last && isAccess(last) && last.kind === "read" && last.value === String(id)
      ? last
      : null;
  }

  #block(record: SemaphoreRecord, block: BlockedWait): void {
    this.events.push(block);
    record.waiting.push(block);
  }

  #acquire(
    { semaphore, unreleased, surplusSignals }: SemaphoreRecord,
    acquisition: Acquisition,
  ): void {
    this.events.push(acquisition);
    if (semaphore.initialValue <= 0) return;
    if (unreleased.length >= semaphore.initialValue)
      acquisition.surplusSignal = surplusSignals.shift() ?? null;
    unreleased.push(acquisition);
  }

  #signal(record: SemaphoreRecord, signal: Signal): void {
    const { semaphore, unreleased, waiting, surplusSignals, releasedOnBehalfOf } = record;
    this.events.push(signal);
    const own = unreleased.findIndex(({ pid }) => pid === signal.pid);
    signal.releases = unreleased.splice(Math.max(own, 0), 1)[0] ?? null;
    if (own < 0 && semaphore.initialValue > 0) {
      // This car signals without holding the semaphore. If another car already released it on this
      // car's behalf, then that earlier Signal is the surplus one, which matches no Wait.
      const unmatched = releasedOnBehalfOf.get(signal.pid) ?? signal;
      releasedOnBehalfOf.delete(signal.pid);
      if (signal.releases === null) surplusSignals.push(unmatched);
      else releasedOnBehalfOf.set(signal.releases.pid, unmatched);
    }
    const woken = waiting.shift();
    if (woken === undefined) return;
    const moment = this.#baseOf({ ...woken, at: signal.at });
    this.#acquire(record, {
      ...woken,
      ...moment,
      kind: "acquires",
      wokenBy: signal,
      surplusSignal: null,
    });
  }
}

export function readRecording(recording: RawRecording): ParsedRecording {
  const reader = new RecordingReader(recording);
  for (const entry of recording.entries) reader.read(entry);
  const { events, records } = reader;
  return {
    events,
    semaphores: records.map(({ semaphore }) => semaphore),
    blockedWaits: records
      .flatMap(({ waiting }) => waiting)
      .sort((one, other) => one.pid - other.pid),
    unreleased: records.flatMap(({ unreleased }) => unreleased),
  };
}
