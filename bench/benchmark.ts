export interface Figure {
  what: string;
  measured: string;
  /** What it is compared with, measured in the same run. */
  baseline: string;
  target: string;
  holds: boolean;
}

export interface Setting {
  /** What gcc and diff take for one kernel. */
  baselineMs: number;
  /** An amount of work, reduced by --scale. */
  scaled: (amount: number) => number;
  redis: boolean;
  /** Disposed of when the benchmark ends. */
  started: AsyncDisposableStack;
}

export type Benchmark = (setting: Setting) => Promise<Figure[]>;

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

/** In milliseconds. */
export async function time(action: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await action();
  return performance.now() - began;
}

/** Times `action` for each of 0 to `count` - 1 in turn. */
export async function timeEach(
  count: number,
  action: (index: number) => Promise<unknown>,
): Promise<number[]> {
  const times = [];
  for (const index of range(count)) times.push(await time(() => action(index)));
  return times;
}

/** By nearest rank. */
export function percentile(values: number[], percent: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1] ?? NaN;
}

export function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function ms(value: number): string {
  return `${value.toFixed(value < 100 ? 1 : 0)} ms`;
}
