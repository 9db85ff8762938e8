/**
 * A situation is a case that a solution must handle. `umix test` lists those that no test reaches.
 */

export interface Situation {
  id: string;
  /** A phrase with no capital and no full stop, such as "a yield to oneself". */
  description: string;
  reached: boolean;
}

/**
 * The situations of one kind of assignment, each with a predicate that says whether it occurred. An
 * `Observation` is that kind's summary of a run, or of one moment in a run.
 */
export type SituationList<Observation> = [
  id: string,
  description: string,
  isShownBy: (observation: Observation) => boolean,
][];

export function situationCoverage<Observation>(
  list: SituationList<Observation>,
  observations: readonly Observation[],
): Situation[] {
  return list.map(([id, description, occursIn]) => ({
    id,
    description,
    reached: observations.some(occursIn),
  }));
}
