import type { TimelineStep } from "#protocol";
import type { Row } from "./rows.ts";

export interface ShownVariable {
  name: string;
  value: string;
  /** Its value at the kernel's step before, when that was another. */
  was: string | undefined;
}

export interface KernelState {
  /** Null while a process runs its own code. */
  line: number | null;
  /** Whose stack the locals are on. Null when no call of the kernel is under way. */
  pid: number | null;
  /** Set when the locals were recorded at an earlier step: the line of that step. */
  localsAsOfLine: number | null;
  locals: ShownVariable[];
  statics: ShownVariable[];
}

function compared(
  now: TimelineStep["locals"] = [],
  before: TimelineStep["locals"] = [],
): ShownVariable[] {
  return now.map(({ name, value }) => {
    const was = before.find((variable) => variable.name === name)?.value;
    return { name, value, was: was === value ? undefined : was };
  });
}

/** The first difference shows the kernel as it was just before, because that is what caused it. */
export function kernelStateAt(rows: readonly Row[], index: number): KernelState {
  const step = rows[index]?.actual;
  const history = rows
    .slice(0, index + 1)
    .flatMap(({ actual }) => (actual?.inKernel ? [actual] : []));
  const last = history.at(-1);
  const followsKernel = rows[index]?.isFirstDifference && rows[index - 1]?.actual?.inKernel;
  if (!last || !(step?.inKernel || followsKernel)) {
    return {
      line: step?.line ?? null,
      pid: null,
      localsAsOfLine: null,
      locals: [],
      statics: compared(last?.statics),
    };
  }

  // Each process has locals of its own, from its entry into the kernel. A return records none.
  const own = history.filter(({ pid }) => pid === last.pid);
  const call = own.slice(
    Math.max(
      0,
      own.findLastIndex(({ kind }) => kind === "enter"),
    ),
  );
  const recorded = call.filter(({ kind }) => kind !== "return");
  const newest = recorded.at(-1);
  return {
    line: step?.line ?? last.line,
    pid: last.pid,
    localsAsOfLine: newest === step ? null : (newest?.line ?? null),
    locals: compared(newest?.locals, newest === step ? recorded.at(-2)?.locals : []),
    statics: compared(last.statics, history.at(-2)?.statics),
  };
}
