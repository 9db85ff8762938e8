import type { Machine } from "#umix";
import { decodeUtf8 } from "./text.ts";

/** The buffering modes, indexed by the values of _IOFBF, _IOLBF and _IONBF. */
export const BUFFERINGS = ["full", "line", "none"] as const;
const BUFFER_BYTES = 4096;

/**
 * The buffer of C's stdout, which printf uses and Umix's Printf does not. Each process has its own.
 */
export class Stdout {
  buffering: (typeof BUFFERINGS)[number];
  /** The unflushed output, as UTF-8 bytes that are stored one to a character. */
  #pending = "";

  constructor(buffering: Stdout["buffering"]) {
    this.buffering = buffering;
  }

  write(bytes: string, machine: Machine): void {
    this.#pending += bytes;
    const endsLine = this.buffering === "line" && bytes.includes("\n");
    if (this.buffering === "none" || endsLine || this.#pending.length >= BUFFER_BYTES) {
      this.flush(machine);
    }
  }

  flush(machine: Machine): void {
    machine.print(decodeUtf8(this.#pending));
    this.#pending = "";
  }

  copy(): Stdout {
    const stdout = new Stdout(this.buffering);
    stdout.#pending = this.#pending;
    return stdout;
  }
}
