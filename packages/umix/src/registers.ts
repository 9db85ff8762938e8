/**
 * Registers hold a few of Umix's values, such as the timer. Compiled code reads or writes a
 * register in place of a call to Umix, because a scheduler would make millions of such calls. This
 * inlined call is a shortcut. It still counts as one step towards the run's step limit.
 *
 * A shortcut is only an optimisation. The simulator for the assignment also implements the call,
 * with the same effect, and compiled code makes the real call whenever the shortcut does not apply.
 */

export const REGISTER_COUNT = 4;

/**
 * While a register holds this or any other negative number, its "get" shortcut makes the real call.
 */
export const UNKNOWN_VALUE = -1;

/** `register` and `limitRegister` are indexes in `Machine.registers`. */
export type Shortcut =
  /** The call returns the register's value. */
  | { kind: "get"; register: number }
  /**
   * The call stores its argument in the register, if the argument is from 1 up to the value in
   * `limitRegister`.
   */
  | { kind: "set"; register: number; limitRegister: number }
  /** The register is a flag, and the call sets it to 1. */
  | { kind: "raise"; register: number };
