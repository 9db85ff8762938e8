import { toHundredths, type Overview } from "#protocol";

const BINS = 10;
const MINUTE_MS = 60_000;
const INTERVAL_CHOICES_MINUTES = [1, 5, 15, 60, 180, 360, 720, 1440];
const MAX_INTERVALS = 120;

export function scoreStatisticsOf(
  scores: readonly number[],
  maxScore: number,
): Pick<Overview, "mean" | "median" | "histogram"> {
  const edge = (bin: number): number => toHundredths((maxScore * bin) / BINS);
  const histogram = Array.from({ length: BINS }, (_, bin) => {
    const from = edge(bin);
    const to = edge(bin + 1);
    const within = scores.filter((score) => score >= from && (score < to || bin === BINS - 1));
    return { from, to, count: within.length };
  });
  if (scores.length === 0) return { mean: null, median: null, histogram };
  const meanOf = (values: readonly number[]): number =>
    toHundredths(values.reduce((sum, value) => sum + value, 0) / values.length);
  const sorted = scores.toSorted((one, other) => one - other);
  const middle = sorted.slice(
    Math.floor((sorted.length - 1) / 2),
    Math.floor(sorted.length / 2) + 1,
  );
  return { mean: meanOf(scores), median: meanOf(middle), histogram };
}

/**
 * Returns a histogram of turn-in times. The interval is the shortest in INTERVAL_CHOICES_MINUTES
 * that needs at most about MAX_INTERVALS bars. The intervals are aligned with the deadline, so that
 * none has both on-time and late turn-ins.
 */
export function countOverTime(times: readonly number[], dueAt: string | null): Overview["turnIns"] {
  const first = times.reduce((least, time) => Math.min(least, time), Infinity);
  const last = times.reduce((most, time) => Math.max(most, time), -Infinity);
  const fitting = INTERVAL_CHOICES_MINUTES.find(
    (minutes) => last - first <= minutes * MINUTE_MS * MAX_INTERVALS,
  );
  const intervalMs = (fitting ?? 1440) * MINUTE_MS;
  const origin = dueAt === null ? 0 : Date.parse(dueAt);
  const counts = new Map<number, number>();
  for (const time of times) {
    // Milliseconds are dropped, because a turn-in during the deadline's own second is on time.
    const wholeSecond = time - (time % 1000);
    const end = origin + Math.ceil((wholeSecond - origin) / intervalMs) * intervalMs;
    counts.set(end, (counts.get(end) ?? 0) + 1);
  }
  return [...counts]
    .sort(([one], [other]) => one - other)
    .map(([end, count]) => ({
      from: new Date(end - intervalMs).toISOString(),
      to: new Date(end).toISOString(),
      count,
    }));
}
