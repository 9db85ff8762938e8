/**
 * Adds the results of the cause search to a diagnosis. The search tries small edits of the
 * student's file. A repair is an edit that fixes the failure and breaks no test, and so proves its
 * line to be the cause. A near miss is an edit that fixes at least the smallest failure, which is
 * the shrunk failing test. A suspect is a line that may be the cause.
 */
import { structuredPatch } from "diff";
import type { Diagnosis } from "#protocol";
import { tokensOf } from "#umix";
import { safeLine } from "../text.ts";
import { suspicionOf, type Clues } from "./clues.ts";
import type { Edit, EditCategory } from "./edits/edit.ts";
import { groupBy } from "./grouping.ts";
import type { Repair } from "./repair.ts";
import { likeliestFirst, type Candidate } from "./screening.ts";
import { isPrintFunction } from "./source/operands.ts";
import type { Goal } from "./trial.ts";

type Suspect = NonNullable<Diagnosis["suspects"]>[number];

const MAX_SUSPECTS = 3;
/** A diagnosis shows at most this many of the final assignments before the failure. */
const MAX_LAST_WRITES = 4;
/**
 * A repair's line is not called the cause if the repaired file passes less than this fraction of
 * the tests, because too few tests then check the repair.
 */
const MIN_FRACTION_PASSED = 1 / 3;

/**
 * The reason that a student is given for each category of edit. No reason reveals the edit itself.
 */
const REASONS: Record<EditCategory, string> = {
  rewrite: "A small change to this line fixes the failure, and breaks no test.",
  removal: "A small change to this line fixes the failure, and breaks no test.",
  declaration: "A change to this declaration fixes the failure, and breaks no test.",
  insertion:
    "Something is missing next to this line. One more statement fixes the failure, and breaks no test.",
  move: "The order is wrong here: moving one statement fixes the failure, and breaks no test.",
};

/** Says what sort of edit helps at a suspect's line, as the subject of a sentence. */
const describeEdit = ({ category }: Edit): string =>
  category === "insertion" ? "Adding a statement next to this line" : "A small edit to this line";

function diffOf(before: string, after: string): string {
  const { hunks } = structuredPatch("", "", before, after, "", "", { context: 1 });
  const lines = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines: own }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...own.filter((line) => !line.startsWith("\\")),
  ]);
  return lines.map((line) => safeLine(line.replace(/\r$/, "").replaceAll("\t", "    "))).join("\n");
}

/**
 * Returns the line to report. Two adjacent statements can be reordered by moving either one. If the
 * edit moves one and the diagnosis already points at the other, the diagnosis's line is kept,
 * because its hint may refer to that line.
 */
function lineToReport({ line }: Diagnosis, edit: Edit): number {
  const isNeighbour = edit.category === "move" && line !== null && Math.abs(line - edit.line) === 1;
  return isNeighbour ? line : edit.line;
}

export function withRepair(
  diagnosis: Diagnosis,
  source: string,
  repair: Repair,
  { slice }: Clues,
): Diagnosis {
  const { category } = repair.edit;
  const line = lineToReport(diagnosis, repair.edit);
  const write = category === "insertion" ? undefined : slice.lastWriteByLine.get(line);
  const lastWriteSentence =
    write &&
    `In the smallest failing test, this line last set \`${write.name}\` to ${write.value}.`;
  const wasAlreadyBlamed = diagnosis.isCause === true && diagnosis.line === line;
  const reason = wasAlreadyBlamed
    ? diagnosis.reason
    : [REASONS[category], lastWriteSentence].filter(Boolean).join(" ");
  const updated = {
    ...diagnosis,
    line,
    repair: { diff: diffOf(source, repair.text), score: repair.score },
  };
  delete updated.reason;
  delete updated.suspects;
  delete updated.lastWrites;
  const passes = repair.outcomes.filter(({ status }) => status === "passed");
  const isWellTested = passes.length >= MIN_FRACTION_PASSED * repair.outcomes.length;
  if (wasAlreadyBlamed || (isWellTested && repair.alternativeFixes.length === 0))
    return { ...updated, isCause: true, reason };

  // Either edits on several different lines each fix the failure, or too few tests pass to confirm
  // this repair. So no line is called the cause.
  const suspects = distinctSuspects([
    { line, reason: REASONS[category] },
    ...repair.alternativeFixes.map((alternative) => ({
      line: alternative.line,
      reason: `${describeEdit(alternative)} also fixes the failure, so the mistake may be in either place.`,
    })),
  ]);
  return {
    ...updated,
    line: isWellTested ? line : (diagnosis.line ?? line),
    isCause: false,
    suspects,
    lastWrites: slice.lastWrites.slice(0, MAX_LAST_WRITES),
  };
}

function distinctSuspects(suspects: readonly Suspect[], limit: number = MAX_SUSPECTS): Suspect[] {
  const byLine = groupBy(suspects, ({ line }) => line);
  return [...byLine.values()].slice(0, limit).map(([first]) => first as Suspect);
}

/**
 * Returns the lines of the near misses, first those whose edits fix the most failing runs, as in
 * Papadakis and Le Traon's Metallaxis.
 */
function nearMissSuspects(nearMisses: readonly Candidate[]): Suspect[] {
  return nearMisses.toSorted(likeliestFirst).map(({ edit }) => ({
    line: edit.line,
    reason: `${describeEdit(edit)} fixes the smallest failing test, but may not fix the other failing tests.`,
  }));
}

/**
 * Returns the lines that could hold a mistake. Lines that have only braces and semicolons, and
 * lines that start with a call of a print function, are left out.
 */
function linesWithEffects(source: string): Set<number> {
  const tokens = tokensOf(source).filter(({ text }) => !/^[{};]$/.test(text));
  const lines = [...groupBy(tokens, ({ line }) => line)];
  return new Set(
    lines.flatMap(([line, [first]]) => (first && isPrintFunction(first.text) ? [] : line)),
  );
}

/**
 * Returns the lines that the failure depends on (its dynamic slice), the most suspicious first. Of
 * equally suspicious lines, the one that ran last comes first.
 */
function sliceSuspects(clues: Clues, goal: Goal, source: string): Suspect[] {
  const withEffects = linesWithEffects(source);
  return [...clues.slice.distances.keys()]
    .filter((line) => withEffects.has(line))
    .sort((one, other) => suspicionOf(clues, goal, other) - suspicionOf(clues, goal, one))
    .map((line) => ({ line, reason: "The failure depends on what this line did." }));
}

/**
 * Returns how many failures an unproven edit must fix for its line to become the line of the
 * diagnosis. Many edits fix a run or two by luck.
 */
function fixesNeededToBlameLine({ diagnosis, trials }: Goal): number {
  if (diagnosis.line === null) return 3;
  // A "may-fail" trial suggests that the file has several mistakes. An edit that only disables code
  // can hide them all at once, so the diagnosis then keeps its original line.
  return trials.some(({ requirement }) => requirement === "may-fail") ? Infinity : 6;
}

export function withSuspects(
  goal: Goal,
  source: string,
  clues: Clues,
  nearMisses: readonly Candidate[],
): Diagnosis {
  const { diagnosis } = goal;
  if (diagnosis.isCause) return diagnosis;
  const enough = fixesNeededToBlameLine(goal);
  const [promising] = nearMissSuspects(
    nearMisses.filter(({ fixedTrialCount }) => fixedTrialCount >= enough),
  );
  const suspects = distinctSuspects([
    ...(promising ? [promising] : []),
    ...(diagnosis.suspects ?? []),
    ...distinctSuspects(nearMissSuspects(nearMisses), MAX_SUSPECTS - 1),
    ...sliceSuspects(clues, goal, source),
  ]);
  const lastWrites = diagnosis.lastWrites ?? clues.slice.lastWrites.slice(0, MAX_LAST_WRITES);
  const line = promising?.line ?? diagnosis.line;
  return { ...diagnosis, line, isCause: false, suspects, lastWrites };
}
