/**
 * Liveness analysis. A variable is live at a step if its value may still be read afterwards. A step
 * here is one node of a function's control-flow graph.
 */

export interface FlowStep {
  /** The variables that the step may read. It reads them before it writes `defines`. */
  uses: readonly string[];
  /** The variable that the step is sure to overwrite, or null. */
  defines: string | null;
  /** The indexes of the steps that may come next. */
  successors: readonly number[];
}

/**
 * The analysis gives up after this many visits for each step, on average. That keeps its time
 * linear.
 */
const MAX_AVERAGE_VISITS_PER_STEP = 100;

/**
 * Returns the variables that are live before each step, or null if the analysis exceeds
 * MAX_AVERAGE_VISITS_PER_STEP.
 */
export function liveBefore(steps: readonly FlowStep[]): Set<string>[] | null {
  const predecessors = steps.map((): number[] => []);
  for (const [index, { successors }] of steps.entries()) {
    for (const successor of successors) predecessors[successor]?.push(index);
  }
  const live = steps.map(() => new Set<string>());
  const pending = steps.flatMap(({ uses }, index) => uses.map((name) => ({ name, index })));
  let visitsLeft = MAX_AVERAGE_VISITS_PER_STEP * steps.length;
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { name, index } = next;
    if (live[index]?.has(name)) continue;
    live[index]?.add(name);
    for (const predecessor of predecessors[index] ?? []) {
      visitsLeft--;
      if (visitsLeft < 0) return null;
      if (steps[predecessor]?.defines !== name) pending.push({ name, index: predecessor });
    }
  }
  return live;
}
