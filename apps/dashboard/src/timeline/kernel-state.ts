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
  const row = rows[index];
  const history = rows
    .slice(0, index + 1)
    .flatMap(({ actual }) => (actual?.inKernel ? [actual] : []));
  const last = history.at(-1);
  const followsKernel = row?.isFirstDifference && rows[index - 1]?.actual?.inKernel;
  if (!last || !(row?.actual?.inKernel || followsKernel)) {
    return {
      line: row?.actual?.line ?? null,
      pid: null,
      locals: [],
      statics: compared(last?.statics),
    };
  }

  // Each process has locals of its own, which last from its entry into the kernel.
  const own = history.filter((step) => step.pid === last.pid);
  const call = own.slice(
    Math.max(
      0,
      own.findLastIndex((step) => step.kind === "enter"),
    ),
  );
  return {
    line: row?.actual?.line ?? last.line,
    pid: last.pid,
    locals: compared(last.locals, call.at(-2)?.locals),
    statics: compared(last.statics, history.at(-2)?.statics),
  };
}
