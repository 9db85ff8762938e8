/** The routines that are the same for a kernel and a program, and the state that they keep. */
import { CHOSEN_EDIT } from "#umix";
import type { Processor } from "../processor.ts";
import { MEMORY, STACK } from "./memory.ts";
import { NUMBERS } from "./numbers.ts";
import { MESSAGES, STDIO } from "./output.ts";
import { Random } from "./random.ts";
import type { LibraryState, Routine } from "./routine.ts";
import { Stdout } from "./stdout.ts";
import { STRINGS } from "./strings.ts";

const ROUTINES = new Map<string, Routine>([
  ...Object.entries({ ...MEMORY, ...STACK, ...STRINGS, ...NUMBERS, ...STDIO, ...MESSAGES }),
  [CHOSEN_EDIT, ({ host }) => host.machine.chosenEdit],
]);

export class Library implements LibraryState {
  stdout: Stdout;
  random = new Random();

  constructor({ isBuffered }: { isBuffered: boolean }) {
    this.stdout = new Stdout(isBuffered ? "full" : "none");
  }

  has(name: string): boolean {
    return ROUTINES.has(name);
  }

  call(name: string, processor: Processor): number | undefined {
    const routine = ROUTINES.get(name);
    if (routine === undefined) throw new Error(`${name} is not in the library`);
    return routine(processor, this);
  }

  /** For Fork. A child gets its parent's unflushed text too, and so it appears twice. */
  copy(): Library {
    const library = new Library({ isBuffered: true });
    library.stdout = this.stdout.copy();
    library.random = this.random.copy();
    return library;
  }
}
