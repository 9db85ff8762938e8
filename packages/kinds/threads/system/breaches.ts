/** Describes violations that the monitor (see monitor.ts) finds in a student's thread package. */
import type { Breach } from "#umix";
import { LAST_EXIT_SLIP, type BrokenRule, type WrongThreadFacts } from "../violation.ts";
import type { ThreadTable } from "./thread-table.ts";
import type { Thread } from "./thread.ts";

/**
 * Describes a switch to the wrong thread. `what` is a phrase for what the package did, and
 * `resumed` is null if the package started a thread from the beginning. `table` holds the correct
 * state.
 */
export function wrongThreadBreach(
  what: string,
  resumed: Thread | null,
  table: ThreadTable<Thread>,
): Breach<BrokenRule> {
  const running = table.get(table.running) ?? null;
  const facts: WrongThreadFacts = {
    resumed: resumed?.id ?? null,
    hadExited: resumed?.hasExited === true,
    expectedThread: running?.id ?? null,
    isExpectedThreadNew: running?.hasStarted === false,
    previous: table.previous,
  };
  if (running === null) {
    const expected = "the last thread has exited, so Exit is called";
    const actual = `the last thread had exited, and yet the package ${what}`;
    return {
      rule: "wrong-thread",
      lapse: LAST_EXIT_SLIP,
      expected,
      actual,
      facts,
    };
  }
  const verb = running.hasStarted ? "resume" : "start";
  const actual = `the package ${what}, but thread ${running.id} should have ${running.hasStarted ? "resumed" : "started"}`;
  const expected = `thread ${running.id} ${verb}s`;
  return { rule: "wrong-thread", expected, actual, facts };
}

/** Describes two threads whose stacks overlap. */
export function overlapBreach(one: Thread, other: Thread): Breach<BrokenRule> {
  const origin = ({ id, reservingArrayLine }: Thread): string =>
    reservingArrayLine > 0
      ? `thread ${id}'s stack begins after the array declared on line ${reservingArrayLine}`
      : `no array reserves space before thread ${id}'s stack`;
  const actual = `the stacks of threads ${other.id} and ${one.id} overlap: ${origin(other)}, and ${origin(one)}`;
  const facts = { distance: Math.abs(one.base - other.base), one: one.id, other: other.id };
  const expected = "each thread has a stack of its own";
  const line = one.reservingArrayLine || other.reservingArrayLine;
  return { rule: "stacks-overlap", expected, actual, facts, line };
}
