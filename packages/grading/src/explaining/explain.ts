/**
 * Turns failed tests into diagnoses, a minimal failing test and a chart of its run. The steps are
 * the same for every kind of assignment: shrink a failure, run it again with its events recorded,
 * and recognise the mistake.
 */
import type { Diagnosis, Report } from "#protocol";
import { DEFAULT_SOURCE_LIMITS, type Session } from "#umix";
import type { Explanation, FileUnderTest } from "../judge.ts";
import { Shrinker, type ShrinkingStrategy } from "./shrink.ts";

export type FailingProgram = NonNullable<Report["smallestFailingProgram"]>;

/** A failed test, and what was learned from it. */
export interface Examined<Failure, Mistake> {
  failure: Failure;
  /** The shrunk failure, with its events. It is undefined if the test could not be run again. */
  smallest: Failure | undefined;
  mistake: Mistake;
}

export type Examine<Failure, Mistake> = (
  fileUnderTest: FileUnderTest,
  failure: Failure,
) => Promise<Examined<Failure, Mistake>>;

/**
 * What a kind of assignment supplies so that its failures can be explained. In its methods,
 * `fileUnderTest` is an open session with the student's file loaded.
 */
export interface Investigator<Test, Failure, Mistake> extends ShrinkingStrategy<Test, Failure> {
  /** Chooses which failures to examine, and yields each distinct mistake, the main one first. */
  findMistakes(
    fileUnderTest: FileUnderTest,
    examine: Examine<Failure, Mistake>,
  ): AsyncIterable<Examined<Failure, Mistake>>;
  /**
   * Shrinks the failure. The failure may be returned unchanged if repeating it would be slow, as
   * when its run reached the limit on CPU time or memory.
   */
  shrink(shrinker: Shrinker<Test, Failure>, failure: Failure): Promise<Failure>;
  /**
   * Runs the failure again with its events recorded. Returns undefined if it cannot be replayed.
   */
  rerunWithEvents(session: Session, failure: Failure): Promise<Failure | undefined>;
  /** Identifies the mistake that caused the failure. */
  recognise(
    fileUnderTest: FileUnderTest,
    failure: Failure,
    smallest: Failure | undefined,
  ): Promise<Mistake>;
  diagnosisOf(mistake: Mistake, fileUnderTest: FileUnderTest): Diagnosis;
  /**
   * Returns the failure as a file that `umix run` can replay, or null if it cannot be expressed as
   * one.
   */
  toFailingProgram(fileUnderTest: FileUnderTest, smallest: Failure): Promise<FailingProgram | null>;
  /** Returns the timeline and the charts that the report shows of the failure. */
  visualsOf(examined: Examined<Failure, Mistake>): Pick<Explanation, "timeline" | "charts">;
}

export const NOTHING_TO_EXPLAIN: Explanation = {
  diagnosis: null,
  smallestFailingProgram: null,
  timeline: null,
};

/**
 * The maximum length of a failing program in a report. It is half the limit on a file's size, to
 * leave room for a student's edits.
 */
const MAX_REPLAY_LENGTH = DEFAULT_SOURCE_LIMITS.bytes / 2;

async function examine<Test, Failure, Mistake>(
  investigator: Investigator<Test, Failure, Mistake>,
  fileUnderTest: FileUnderTest,
  failure: Failure,
): Promise<Examined<Failure, Mistake>> {
  const shrinker = new Shrinker(investigator, fileUnderTest.session, failure);
  const shrunk = await investigator.shrink(shrinker, failure);
  const smallest = await investigator.rerunWithEvents(fileUnderTest.session, shrunk);
  return {
    failure,
    smallest,
    mistake: await investigator.recognise(fileUnderTest, failure, smallest),
  };
}

async function diagnosisWithReplay<Test, Failure, Mistake>(
  investigator: Investigator<Test, Failure, Mistake>,
  fileUnderTest: FileUnderTest,
  { mistake, smallest }: Examined<Failure, Mistake>,
): Promise<Diagnosis> {
  const diagnosis = investigator.diagnosisOf(mistake, fileUnderTest);
  const replay = smallest && (await investigator.toFailingProgram(fileUnderTest, smallest));
  return replay && replay.source.length <= MAX_REPLAY_LENGTH ? { ...diagnosis, replay } : diagnosis;
}

/** Returns null if the investigator finds no failure. */
export async function explain<Test, Failure, Mistake>(
  investigator: Investigator<Test, Failure, Mistake>,
  fileUnderTest: FileUnderTest,
): Promise<Explanation | null> {
  const examineFailure: Examine<Failure, Mistake> = (examined, failure) =>
    examine(investigator, examined, failure);
  let first: Examined<Failure, Mistake> | undefined;
  const diagnoses: Diagnosis[] = [];
  for await (const examined of investigator.findMistakes(fileUnderTest, examineFailure)) {
    first ??= examined;
    diagnoses.push(await diagnosisWithReplay(investigator, fileUnderTest, examined));
  }
  const [diagnosis, ...furtherDiagnoses] = diagnoses;
  if (first === undefined || diagnosis === undefined) return null;
  return {
    diagnosis,
    ...(furtherDiagnoses.length > 0 && { furtherDiagnoses }),
    smallestFailingProgram: diagnosis.replay ?? null,
    ...investigator.visualsOf(first),
  };
}
