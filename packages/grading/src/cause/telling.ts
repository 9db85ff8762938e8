/** Puts what the search found into a diagnosis. */
import { structuredPatch } from "diff";
import type { Diagnosis } from "#protocol";
import { safeLine } from "../text.ts";
import { suspicionOf, type Clues } from "./clues.ts";
import type { EditSort } from "./edits/edit.ts";
import { groupBy } from "./grouping.ts";
import type { Repair } from "./repair.ts";
import { likeliestFirst, type Candidate } from "./screening.ts";
import type { Goal } from "./trial.ts";

type Suspect = NonNullable<Diagnosis["suspects"]>[number];

const MOST_SUSPECTS = 3;
const MOST_LAST_WRITES = 4;

/**
 * The reason that a student is given for each sort of edit. None of them reveals the edit itself.
 */
const PROOFS: Record<EditSort, string> = {
  change: "A small change to this line mends the failure, and breaks no test.",
  removal: "A small change to this line mends the failure, and breaks no test.",
  declaration: "A change to this declaration mends the failure, and breaks no test.",
  insertion: "Something is missing here: one more statement mends the failure, and breaks no test.",
  move: "The order is wrong here: moving one statement mends the failure, and breaks no test.",
};

const RIVAL = "A small edit here mends the failure as well, so the mistake may be in either place.";

function diffOf(before: string, after: string): string {
  const { hunks } = structuredPatch("", "", before, after, "", "", { context: 1 });
  const lines = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines: own }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...own.filter((line) => !line.startsWith("\\")),
  ]);
  return lines.map((line) => safeLine(line.replace(/\r$/, "").replaceAll("\t", "    "))).join("\n");
}

export function withRepair(
  diagnosis: Diagnosis,
  source: string,
  repair: Repair,
  { slice }: Clues,
): Diagnosis {
  const { line, sort } = repair.edit;
  const write = sort === "insertion" ? undefined : slice.writes.get(line);
  const seen =
    write && `In the smallest failure, this line last set \`${write.name}\` to ${write.value}.`;
  const isKnown = diagnosis.isCause === true && diagnosis.line === line;
  const reason = isKnown ? diagnosis.reason : [PROOFS[sort], seen].filter(Boolean).join(" ");
  const told = {
    ...diagnosis,
    line,
    repair: { diff: diffOf(source, repair.text), score: repair.score },
  };
  delete told.reason;
  delete told.suspects;
  delete told.lastWrites;
  if (repair.rivals.length === 0 || isKnown) return { ...told, isCause: true, reason };

  // Edits on several lines mend the failure, and the tests cannot show which line the student got
  // wrong. So none is called the cause.
  const suspects = distinctSuspects([
    { line, reason: PROOFS[sort] },
    ...repair.rivals.map((rival) => ({ line: rival.line, reason: RIVAL })),
  ]);
  return {
    ...told,
    isCause: false,
    suspects,
    lastWrites: slice.lastWrites.slice(0, MOST_LAST_WRITES),
  };
}

function distinctSuspects(suspects: readonly Suspect[], most: number = MOST_SUSPECTS): Suspect[] {
  const byLine = groupBy(suspects, ({ line }) => line);
  return [...byLine.values()].slice(0, most).map(([first]) => first as Suspect);
}

/** The lines on which an edit mends the most are the likeliest, as in Papadakis and Le Traon's Metallaxis. */
function nearlyProven(nearMisses: readonly Candidate[]): Suspect[] {
  return nearMisses.toSorted(likeliestFirst).map(({ edit }) => ({
    line: edit.line,
    reason: "A small edit here mends the smallest failure, but not every test.",
  }));
}

function ranked(clues: Clues, goal: Goal): Suspect[] {
  const { distances } = clues.slice;
  return [...(clues.ochiai?.keys() ?? [])]
    .sort((one, other) => suspicionOf(clues, goal, other) - suspicionOf(clues, goal, one))
    .map((line) => ({
      line,
      reason: distances.has(line)
        ? "The failure depends on what this line did."
        : "The smallest failure runs this line, and so do the most failing tests.",
    }));
}

export function withSuspects(
  goal: Goal,
  clues: Clues,
  nearMisses: readonly Candidate[],
): Diagnosis {
  const { diagnosis } = goal;
  if (diagnosis.isCause) return diagnosis;
  const suspects = distinctSuspects([
    ...(diagnosis.suspects ?? []),
    ...distinctSuspects(nearlyProven(nearMisses), MOST_SUSPECTS - 1),
    ...ranked(clues, goal),
  ]);
  const lastWrites = diagnosis.lastWrites ?? clues.slice.lastWrites.slice(0, MOST_LAST_WRITES);
  return { ...diagnosis, isCause: false, suspects, lastWrites };
}
