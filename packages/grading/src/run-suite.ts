/** Runs a suite's tests, in the two phases that keep the hidden ones hidden. */
import type { TestResult } from "#protocol";
import type { Run, Session } from "#umix";
import { switchesAlike } from "./comparing/fault.ts";
import { failed, isHopeless, passed, publicTestOf, skip } from "./comparing/trial.ts";
import { tryCases, tryFirstCases, type Trial } from "./comparing/trial.ts";
import { switchCountOf, type Suite, type Test } from "./grader/suite.ts";

export type TestTrial = Trial<Test>;

const isPublic = (test: Test): boolean => test.definition.visibility === "public";

export function runsOf(trials: readonly Trial[]): Run[] {
  return trials.flatMap(({ actual }) => actual ?? []);
}

export function runPublicTests(session: Session, suite: Suite): Promise<TestTrial[]> {
  return tryFirstCases(session, suite.tests.filter(isPublic));
}

/** Gives all trials, the public ones too, in the rubric's order. */
export async function runHiddenTests(
  session: Session,
  suite: Suite,
  publicTrials: readonly TestTrial[],
): Promise<TestTrial[]> {
  // The longest go last, so that a kernel which runs out of memory there loses no other test.
  const hidden = suite.tests
    .filter((test) => !isPublic(test))
    .sort((a, b) => switchCountOf(a) - switchCountOf(b));
  const trials = isHopeless(publicTrials) ? hidden.map(skip) : await tryCases(session, hidden);
  const order = ({ tried }: TestTrial): number => suite.tests.indexOf(tried);
  return [...publicTrials, ...trials].sort((a, b) => order(a) - order(b));
}

/**
 * The failed tests in which only return values were wrong. A written program may take another
 * turn on a wrong value, so its calls are replayed as a script, which does not.
 */
async function rightButForValues(
  session: Session,
  trials: readonly TestTrial[],
): Promise<Set<Test>> {
  const candidates = trials.filter(failed).filter(({ fault }) => fault.kind === "return-value");
  const written = candidates.filter(({ tried }) => tried.program.kind === "file");
  const replays = await tryCases(
    session,
    written.map(({ tried }) => ({ ...tried, ...tried.replay })),
  );
  const generated = candidates.filter(({ tried }) => tried.program.kind === "script");
  const alike = ({ tried, actual }: TestTrial): boolean =>
    actual !== null && switchesAlike(tried.expected, actual);
  const writtenAlike = written.filter((_, index) => replays[index] && alike(replays[index]));
  return new Set([...writtenAlike, ...generated.filter(alike)].map(({ tried }) => tried));
}

export async function scoreTests(
  session: Session,
  suite: Suite,
  trials: readonly TestTrial[],
): Promise<TestResult[]> {
  const partlyRight = await rightButForValues(session, trials);
  const { partialCredit } = suite.grader.manifest;
  return trials.map((trial) => {
    const { name, heading, visibility, points } = trial.tried.definition;
    const share = passed(trial) ? 1 : partlyRight.has(trial.tried) ? partialCredit : 0;
    const score = Math.round(points * share * 100) / 100;
    return { ...publicTestOf(name, trial), heading, visibility, score, maxScore: points };
  });
}
