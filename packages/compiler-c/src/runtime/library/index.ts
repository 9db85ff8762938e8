/**
 * The C library: its routines (functions), which are implemented in TypeScript and are the same for
 * kernels and programs, and the state that they keep.
 */
import { CHOSEN_EDIT_IDENTIFIER } from "#umix";
import { MEMORY, STACK } from "./memory.ts";
import { MATH_FUNCTIONS } from "./math.ts";
import { PRINT_AND_PANIC, STDIO } from "./output.ts";
import { GlibcRandom } from "./random.ts";
import type { LibraryState, LibraryRoutine } from "./routine.ts";
import { Stdout } from "./stdout.ts";
import { STRINGS } from "./strings.ts";

const ROUTINES = new Map<string, LibraryRoutine>([
  ...Object.entries({
    ...MEMORY,
    ...STACK,
    ...STRINGS,
    ...MATH_FUNCTIONS,
    ...STDIO,
    ...PRINT_AND_PANIC,
  }),
  // The search for a failure's cause compiles many trial edits into one file. This routine returns
  // the number of the edit that is active in this run.
  [CHOSEN_EDIT_IDENTIFIER, ({ host }) => host.machine.chosenEdit],
]);

export function libraryRoutineNamed(name: string): LibraryRoutine | undefined {
  return ROUTINES.get(name);
}

export class Library implements LibraryState {
  stdout: Stdout;
  random = new GlibcRandom();

  constructor({ isBuffered }: { isBuffered: boolean }) {
    this.stdout = new Stdout(isBuffered ? "full" : "none");
  }

  /**
   * Copies the library's state for Fork. The child also gets its parent's unflushed output, so that
   * text is printed twice, as on Unix.
   */
  copy(): Library {
    const library = new Library({ isBuffered: true });
    library.stdout = this.stdout.copy();
    library.random = this.random.copy();
    return library;
  }
}
