/** Tells the recorder what one processor does. ../../lowering/recording.ts adds the calls to it. */
import { MOST_RECORDED_FRAMES } from "#umix";
import type { Content, LiveFrame, RecordedCode, Recorder, Table } from "#umix";
import { HOOKS, RECORDING_ADDRESS, START, type CModule } from "../../module.ts";
import type { JumpFrame } from "../jumping-processor.ts";
import type { Processor } from "../processor.ts";
import type { Frame } from "../stack.ts";
import { Tables, type Cell } from "./tables.ts";

/** A routine may read or fill a huge array. A recording holds no more cells than these of it. */
const MOST_CELLS_READ = 64;
const MOST_CELLS_WRITTEN = 50_000;

const RECORDING_HOOKS = ~(1 << HOOKS.lineRun);

/** The frames that stand for Umix's own code have no source. */
const hasSource = ({ functionIndex }: Frame): boolean => functionIndex >= 0;

export class Probe implements RecordedCode {
  readonly tables: Tables;
  readonly #processor: Processor;
  readonly #module: CModule;
  readonly #recorder: Recorder;
  /** It is set only during a hook. At any other time the running function is at a site. */
  #line: number | null = null;
  /** The cells of each write that has been announced and not yet recorded, with what they held. */
  #writes: (Cell & { before: Content | undefined })[][] = [];

  constructor(processor: Processor, module: CModule, recorder: Recorder) {
    this.tables = new Tables(processor.space, module);
    this.#processor = processor;
    this.#module = module;
    this.#recorder = recorder;
  }

  /** Tells the compiled code whether to call `hook`. The answer cannot change while that code runs. */
  beforeCode(): void {
    this.#processor.space.words[RECORDING_ADDRESS / 4] = this.#recorder.isOn ? RECORDING_HOOKS : 0;
  }

  hook(what: number, line: number, address: number, bytes: number): void {
    this.#line = line;
    if (what === HOOKS.statement) this.#recorder.statement(this);
    else if (what === HOOKS.read) this.#read(address, bytes);
    else if (what === HOOKS.willWrite) this.#willWrite(address, bytes);
    else this.wrote();
    this.#line = null;
  }

  /** A library routine is about to touch these bytes. `wrote` must follow once it has returned. */
  routineAccesses(address: number, bytes: number, toWrite: boolean): void {
    const { timesheet } = this.#processor.host;
    const wasStudents = timesheet.setStudents(false);
    if (toWrite) this.#willWrite(address, bytes);
    else this.#read(address, bytes);
    timesheet.setStudents(wasStudents);
  }

  #read(address: number, bytes: number): void {
    for (const { table, key } of this.#cellsAt(address, bytes, MOST_CELLS_READ)) {
      this.#recorder.read(this, table, key);
    }
  }

  #willWrite(address: number, bytes: number): void {
    const cells = this.#cellsAt(address, bytes, MOST_CELLS_WRITTEN);
    for (const { table, key } of cells) this.#recorder.willWrite(table, key);
    this.#writes.push(cells.map(({ table, key }) => ({ table, key, before: table.get(key) })));
  }

  /** Records the announced writes. Of a write to many cells, only the cells that changed are shown. */
  wrote(): void {
    for (let cells; (cells = this.#writes.shift());) {
      for (const { table, key, before } of cells) {
        const isShown = cells.length === 1 || table.get(key) !== before;
        if (isShown) this.#recorder.wrote(this, table, key);
      }
    }
  }

  frames(): LiveFrame[] {
    const { frames } = this.#processor.stack;
    const { file, library } = this.#module;
    const shown: LiveFrame[] = [];
    for (let at = frames.length - 1; at >= 0 && shown.length < MOST_RECORDED_FRAMES; at--) {
      const frame = frames[at] as Frame;
      if (!hasSource(frame)) continue;
      shown.unshift({
        name: frame.function.name,
        file: library && frame.functionIndex < library.functions ? library.file : file,
        line: this.#lineOf(frame, frames[at + 1]),
        locals: this.tables.ofFrame(frame),
      });
    }
    return shown;
  }

  innermostLocals(): Table | undefined {
    const frame = this.#processor.stack.frames.findLast(hasSource);
    return frame && this.tables.ofFrame(frame);
  }

  staticTable(): Table {
    return this.tables.statics;
  }

  #lineOf(frame: Frame, callee: Frame | undefined): number | null {
    if (callee === undefined && this.#line !== null) return this.#line;
    // After a longjmp, a frame's own site may be that of a later call than this callee's.
    const callSite = (callee as Partial<JumpFrame> | undefined)?.returnSite;
    const site = callSite ?? (callee === undefined ? this.#siteOfTop(frame) : frame.site);
    return this.#module.sites[site === START ? frame.function.entry : site]?.position?.line ?? null;
  }

  /** The processor's site is exact for a fault, but lags behind just after a call or a return. */
  #siteOfTop({ function: definition, functionIndex, site }: Frame): number {
    const current = this.#processor.site;
    const nextEntry = this.#module.functions[functionIndex + 1]?.entry ?? Infinity;
    return current >= definition.entry && current < nextEntry ? current : site;
  }

  #cellsAt(address: number, bytes: number, most: number): Cell[] {
    const cells: Cell[] = [];
    if (!this.#recorder.isOn) return cells;
    // A window may begin in the middle of a function, whose frame has no table yet.
    this.innermostLocals();
    for (const cell of this.tables.cellsAt(address, bytes)) {
      if (cells.push(cell) === most) break;
    }
    return cells;
  }
}
