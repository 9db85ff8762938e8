import { judgeByRules, withoutAStretch } from "#grading";
import { DEVIATION } from "#umix";
import { kind } from "../kind.ts";
import { CARS, SEARCH, arrivalsIn, deviationsIn, wordOf } from "../scenario.ts";
import { charts } from "./chart.ts";
import { MISTAKES, recognise } from "./diagnosis.ts";
import { GENERATORS } from "./generators.ts";

/** A schedule is of no use once a car is gone, so the smaller scenario is searched afresh. */
function* smaller(words: readonly string[]): Generator<string[]> {
  const [cars, deviations] = [arrivalsIn(words).map(wordOf), deviationsIn(words)];
  const fewerCars = [...withoutAStretch(cars)];
  yield* fewerCars;
  if (deviations.length === 0) return;
  for (const fewer of withoutAStretch(deviations)) yield [...cars, ...fewer];
  for (const fewer of fewerCars)
    if (fewer.length > 1) yield [...fewer, "explore:100", "random:40@1"];
  if (deviations.length > 1) yield [...cars, "explore:600"];
}

export const judge = judgeByRules({
  kind,
  runSettings: { schedule: /^\w+$/ },
  codeRules: null,
  word: new RegExp([CARS, DEVIATION, SEARCH].map(({ source }) => source).join("|")),
  grammar:
    'It is a list of cars, as in "0W40 122E40,60": the second of arrival, the end, and the speed of each car that comes then.',
  generators: GENERATORS,
  practise: (workload) =>
    /[@:]/.test(workload) ? workload : `${workload} explore:600 random:400@1`,
  smaller,
  sizeOf: (words) => 1000 * arrivalsIn(words).length + Math.min(deviationsIn(words).length, 999),
  mistakes: MISTAKES,
  recognise,
  // The whole run is drawn, which is short once it has been shrunk.
  chartLength: Infinity,
  charts,
});
