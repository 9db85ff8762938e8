/**
 * Registers are integers of Umix's own, such as the timer, that compiled code reads and writes in
 * place of making a call. A scheduler makes millions of such calls. Each still counts as a step.
 *
 * A shortcut is never more than an optimisation: the kind's system serves the call as well, with
 * the same effect, and compiled code makes the real call whenever the shortcut does not apply.
 */

export const REGISTER_COUNT = 4;

/** A getter whose register holds this, or any negative number, is really called. */
export const UNKNOWN_VALUE = -1;

/** `register` and `limit` are indexes in `Machine.registers`. */
export type Shortcut =
  /** The call returns the register's value. */
  | { kind: "get"; register: number }
  /** The call stores its argument, if that is from 1 up to the value of the register `limit`. */
  | { kind: "set"; register: number; limit: number }
  /** The call stores 1. */
  | { kind: "raise"; register: number };
