/**
 * Registers are a few integers of Umix's, such as the timer, that compiled code reads and writes
 * directly instead of calling Umix. Such an access is called a shortcut. It saves time because a
 * scheduler makes millions of these calls. It still counts as a step.
 *
 * A shortcut is only an optimisation. The kind's system also implements the call, with the same
 * effect, and compiled code makes the real call whenever the shortcut does not apply.
 */

export const REGISTER_COUNT = 4;

/**
 * While a register holds this or any other negative number, its "get" shortcut makes the real call.
 */
export const UNKNOWN_VALUE = -1;

/** `register` and `limit` are indexes in `Machine.registers`. */
export type Shortcut =
  /** The call returns the register's value. */
  | { kind: "get"; register: number }
  /**
   * The call stores its argument in the register, if the argument is from 1 up to the value of the
   * register `limit`.
   */
  | { kind: "set"; register: number; limit: number }
  /** The call sets the register to 1. */
  | { kind: "raise"; register: number };
