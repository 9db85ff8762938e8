/**
 * A Probe reports the statements, reads and writes of compiled C to the recorder, for step-by-step
 * replay. Each processor (the object that runs that code) has its own Probe. lowering/recording.ts
 * adds the hooks that call the Probe. A cell is one variable, element or field, and a site is a
 * numbered place in the code.
 */
import { MAX_RECORDED_FRAMES } from "#umix";
import type { Content, LiveFrame, RecordedCode, Recorder, Table } from "#umix";
import { HOOKS, RECORDING_ADDRESS, START, type CModule } from "../../module.ts";
import type { CallStacks } from "../call-stacks.ts";
import type { Frame } from "../stack.ts";
import { Tables, type Cell } from "./tables.ts";

/**
 * A library function may read or fill a huge array. At most this many cells of one access are
 * recorded.
 */
const MAX_CELLS_READ = 64;
const MAX_CELLS_WRITTEN = 50_000;

/** The bit mask that enables every hook except the one for line coverage. */
const RECORDING_HOOK_MASK = ~(1 << HOOKS.lineRun);

/** The frames that stand for Umix's own code have no source. */
const hasSource = ({ functionIndex }: Frame): boolean => functionIndex >= 0;

export class Probe implements RecordedCode {
  readonly tables: Tables;
  readonly #processor: CallStacks;
  readonly #module: CModule;
  readonly #recorder: Recorder;
  /**
   * The line that the running hook reported. It is null outside a hook, where the line comes from
   * the current site.
   */
  #line: number | null = null;
  /**
   * For each write that has been announced but not yet recorded, its cells and their values before
   * the write.
   */
  #writes: (Cell & { before: Content | undefined })[][] = [];

  constructor(processor: CallStacks, module: CModule, recorder: Recorder) {
    this.tables = new Tables(processor.space, module);
    this.#processor = processor;
    this.#module = module;
    this.#recorder = recorder;
  }

  /**
   * Turns the compiled code's hooks on or off, before that code runs. Recording cannot start or
   * stop until the code returns to the runtime.
   */
  updateHookMask(): void {
    this.#processor.space.words[RECORDING_ADDRESS / 4] = this.#recorder.isOn
      ? RECORDING_HOOK_MASK
      : 0;
  }

  onHook(hookKind: number, line: number, address: number, bytes: number): void {
    this.#line = line;
    if (hookKind === HOOKS.statement) this.#recorder.statement(this);
    else if (hookKind === HOOKS.read) this.#read(address, bytes);
    else if (hookKind === HOOKS.willWrite) this.#willWrite(address, bytes);
    else this.recordPendingWrites();
    this.#line = null;
  }

  /**
   * Notes that a library function is about to access these bytes. Call `recordPendingWrites` once
   * the function has returned.
   */
  noteLibraryAccess(address: number, bytes: number, isWrite: boolean): void {
    const { allowance } = this.#processor.host;
    const wasInStudentCode = allowance.setInStudentCode(false);
    if (isWrite) this.#willWrite(address, bytes);
    else this.#read(address, bytes);
    allowance.setInStudentCode(wasInStudentCode);
  }

  #read(address: number, bytes: number): void {
    for (const { table, key } of this.#cellsAt(address, bytes, MAX_CELLS_READ)) {
      this.#recorder.read(this, table, key);
    }
  }

  #willWrite(address: number, bytes: number): void {
    const cells = this.#cellsAt(address, bytes, MAX_CELLS_WRITTEN);
    for (const { table, key } of cells) this.#recorder.willWrite(table, key);
    this.#writes.push(cells.map(({ table, key }) => ({ table, key, before: table.get(key) })));
  }

  /**
   * Records the writes that were announced. If one write covers many cells, only the cells that
   * changed are recorded.
   */
  recordPendingWrites(): void {
    for (let cells; (cells = this.#writes.shift());) {
      for (const { table, key, before } of cells) {
        const isShown = cells.length === 1 || table.get(key) !== before;
        if (isShown) this.#recorder.wrote(this, table, key);
      }
    }
  }

  frames(): LiveFrame[] {
    const { frames } = this.#processor.stack;
    // `library` is the student's solution that a program was linked with. The solution's functions
    // come first in the module's list of functions.
    const { file, library } = this.#module;
    const shown: LiveFrame[] = [];
    for (let at = frames.length - 1; at >= 0 && shown.length < MAX_RECORDED_FRAMES; at--) {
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
    // After a longjmp, the frame's own site may belong to a later call. So in code that may use
    // longjmp, each callee's frame remembers `returnSite`, the site of the call that created it.
    const jumpFrame: (Frame & { returnSite?: number }) | undefined = callee;
    const callSite = jumpFrame?.returnSite;
    const site = callSite ?? (callee === undefined ? this.#siteOfTop(frame) : frame.site);
    return this.#module.sites[site === START ? frame.function.entry : site]?.position?.line ?? null;
  }

  /**
   * Returns the site of the top frame. That is the processor's site if it lies in the frame's
   * function, as it does at a fault. Just after a call or a return, the processor's site lies in
   * another function, so the frame's own site is used.
   */
  #siteOfTop({ function: definition, functionIndex, site }: Frame): number {
    const current = this.#processor.site;
    const nextEntry = this.#module.functions[functionIndex + 1]?.entry ?? Infinity;
    return current >= definition.entry && current < nextEntry ? current : site;
  }

  #cellsAt(address: number, bytes: number, maxCells: number): Cell[] {
    const cells: Cell[] = [];
    if (!this.#recorder.isOn) return cells;
    // This creates the running frame's table, which is missing if recording started in the middle
    // of the function.
    this.innermostLocals();
    for (const cell of this.tables.cellsAt(address, bytes)) {
      if (cells.push(cell) === maxCells) break;
    }
    return cells;
  }
}
