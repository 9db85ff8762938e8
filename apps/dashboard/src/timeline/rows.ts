import type { Timeline, TimelineStep } from "#protocol";

/** One moment of both runs. A step inside the kernel has a row to itself. */
export interface Row {
  expected: TimelineStep | null;
  actual: TimelineStep | null;
  isFirstDifference: boolean;
}

export type Side = "expected" | "actual";

export function alignRows({ expected, actual, firstDifference }: Timeline): Row[] {
  const expectedAt = Map.groupBy(expected, (step) => step.at);
  const actualAt = Map.groupBy(actual, (step) => step.at);
  const moments = [...new Set([...expectedAt.keys(), ...actualAt.keys()])].sort((a, b) => a - b);

  return moments.flatMap((at) => {
    const steps = actualAt.get(at) ?? [];
    const inKernel = steps.filter((step) => step.inKernel);
    const rows = [
      ...inKernel.map((step) => ({ expected: null, actual: step, isFirstDifference: false })),
      {
        expected: expectedAt.get(at)?.find((step) => !step.inKernel) ?? null,
        actual: steps.find((step) => !step.inKernel) ?? null,
        isFirstDifference: at === firstDifference,
      },
    ];
    return rows.filter((row) => row.expected ?? row.actual);
  });
}

/** The pids that get a lane, in order. */
export function lanesOf({ expected, actual }: Timeline): number[] {
  const pids = [...expected, ...actual].flatMap((step) => [step.pid, childOf(step) ?? step.pid]);
  return [...new Set(pids)].sort((a, b) => a - b);
}

/** The pid that a successful Fork made. */
export function childOf({ kind, value }: TimelineStep): number | null {
  return kind === "fork" && typeof value === "number" && value > 0 ? value : null;
}
