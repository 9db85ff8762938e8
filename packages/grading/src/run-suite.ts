/** Runs a suite's tests, in the two phases that keep the hidden ones hidden. */
import type { TestResult } from "#protocol";
import type { Session } from "#umix";
import { switchesAlike } from "./comparing/fault.ts";
import { isHopeless, passed, publicTestOf, skip } from "./comparing/trial.ts";
import { tryCases, tryFirstCases, type Trial } from "./comparing/trial.ts";
import { switchCountOf, type Suite, type Test } from "./grader/suite.ts";

export interface TestTrial extends Trial<Test> {
  /** It failed, but only by its return values. */
  switchedRightly: boolean;
}

const isPublic = (test: Test): boolean => test.definition.visibility === "public";

/**
 * A written program may take another turn on a wrong return value. So to see whether all else is
 * right, its calls are replayed as a script, which does not.
 */
async function lookCloser(session: Session, trials: readonly Trial<Test>[]): Promise<TestTrial[]> {
  const wrongValue = trials.filter(({ fault }) => fault?.kind === "return-value");
  const written = wrongValue.filter(({ tried }) => tried.program.kind === "file");
  const replays = await tryCases(
    session,
    written.map(({ tried }) => tried.replay),
  );
  return trials.map((trial) => {
    const { tried, actual } = replays[written.indexOf(trial)] ?? trial;
    const alike = wrongValue.includes(trial) && actual && switchesAlike(tried.expected, actual);
    return { ...trial, switchedRightly: alike === true };
  });
}

export async function runPublicTests(session: Session, suite: Suite): Promise<TestTrial[]> {
  return lookCloser(session, await tryFirstCases(session, suite.tests.filter(isPublic)));
}

/** Gives all trials, the public ones too, in the rubric's order. */
export async function runHiddenTests(
  session: Session,
  suite: Suite,
  publicTrials: readonly TestTrial[],
): Promise<TestTrial[]> {
  const hidden = suite.tests
    .filter((test) => !isPublic(test))
    .sort((a, b) => switchCountOf(a) - switchCountOf(b));
  const hopeless = isHopeless(publicTrials);
  const trials = [...publicTrials];
  // The longest goes last and alone, so that running out of memory there costs no other test.
  for (const batch of [hidden.slice(0, -1), hidden.slice(-1)]) {
    const tried = hopeless ? batch.map(skip) : await tryCases(session, batch);
    trials.push(...(await lookCloser(session, tried)));
  }
  const order = ({ tried }: TestTrial): number => suite.tests.indexOf(tried);
  return trials.sort((a, b) => order(a) - order(b));
}

export function resultOf(trial: TestTrial, { grader }: Suite): TestResult {
  const { name, heading, visibility, points } = trial.tried.definition;
  const share = passed(trial) ? 1 : trial.switchedRightly ? grader.manifest.partialCredit : 0;
  const score = Math.round(points * share * 100) / 100;
  return { ...publicTestOf(name, trial), heading, visibility, score, maxScore: points };
}
