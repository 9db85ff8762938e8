export interface Figure {
  what: string;
  measured: string;
  /** The measurement, from the same run, with which `measured` is compared. */
  baseline: string;
  target: string;
  holds: boolean;
}

export interface Setting {
  /** The milliseconds that gcc and diff take to grade one kernel. */
  baselineMs: number;
  /** Multiplies an amount of work, such as a number of files, by --scale. */
  scaled: (amount: number) => number;
  redis: boolean;
  /** A benchmark adds its servers and processes here, and they are stopped when it ends. */
  started: AsyncDisposableStack;
}

export type Benchmark = (setting: Setting) => Promise<Figure[]>;

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

/** Returns the milliseconds that `action` takes. */
export async function time(action: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await action();
  return performance.now() - began;
}

/**
 * Calls `action` with each index below `count` in turn, and returns the milliseconds of each call.
 */
export async function timeEach(
  count: number,
  action: (index: number) => Promise<unknown>,
): Promise<number[]> {
  const times = [];
  for (const index of range(count)) times.push(await time(() => action(index)));
  return times;
}

/** Uses the nearest-rank method, so the result is always one of `values`. */
export function percentile(values: number[], percent: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1] ?? NaN;
}

export function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function ms(value: number): string {
  return `${value.toFixed(value < 100 ? 1 : 0)} ms`;
}
