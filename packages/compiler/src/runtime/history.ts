/** Everything that a process has received from outside, which is enough to replay it. */
export interface History {
  entryPointCalls: { name: string; args: readonly number[] }[];
  /**
   * The result of each system call, in order, with an `undefined` for each return from an entry
   * point.
   */
  results: unknown[];
  /**
   * The writes of other processes to the shared region, each with the `time` at which this
   * process saw it.
   */
  writes: { time: number; cell: number; value: unknown }[];
}

/** The length of each list in a history. */
export type HistoryLengths = Record<keyof History, number>;

export function lengthsOf({ entryPointCalls, results, writes }: History): HistoryLengths {
  return {
    entryPointCalls: entryPointCalls.length,
    results: results.length,
    writes: writes.length,
  };
}

/** Returns a copy of the history as it was when its lists had these lengths. */
export function prefixOf(history: History, lengths: HistoryLengths): History {
  return {
    entryPointCalls: history.entryPointCalls.slice(0, lengths.entryPointCalls),
    results: history.results.slice(0, lengths.results),
    writes: history.writes.slice(0, lengths.writes),
  };
}
