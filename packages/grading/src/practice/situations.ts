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
export type SituationList<Sighting> = [
  id: string,
  description: string,
  isShownBy: (sighting: Sighting) => boolean,
][];

export function situationsAmong<Sighting>(
  list: SituationList<Sighting>,
  sightings: readonly Sighting[],
): Situation[] {
  return list.map(([id, description, isShownBy]) => ({
    id,
    description,
    reached: sightings.some(isShownBy),
  }));
}
