/** What kernel code and user code have in common. */
import type { BlackBox } from "./black-box.ts";
import type { Position } from "./compilation.ts";
import type { HaltCause } from "./halt.ts";
import type { Limits } from "./limits.ts";
import type { Meter } from "./meter.ts";

export interface RunningCode {
  readonly file: string | null;
  /** Where it is now, or where it threw. */
  position(): Position | null;
}

export interface Machine {
  readonly limits: Readonly<Limits>;
  readonly meter: Meter;
  readonly blackBox?: BlackBox | undefined;
  print(text: string): void;
  /** Debug output is only put together when someone will read it. */
  debug(text: () => string): void;
  /** Ends the run at the running code's position, by throwing HALTED. */
  halt(cause: HaltCause, message: string): never;
  hasHalted(): boolean;
}
