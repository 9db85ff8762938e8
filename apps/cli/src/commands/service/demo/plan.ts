/**
 * Decides which files each student of the demo's made-up class turns in, and when. The plan is the
 * same on every machine.
 */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import * as z from "zod";
import { installedPath } from "#installation";

export const HOUR_MS = 3_600_000;

/** A story is a pattern of behaviour: the sequence of files that a student turns in, and when. */
const storiesSchema = z.array(
  z.object({
    /** How many students follow this story. */
    students: z.int(),
    /** Paths under fixtures/samples/pa1, in the order in which they are turned in. */
    turnIns: z.array(z.string()),
    /**
     * About how many hours late the last turn-in is. If this is missing, the turn-in is on time.
     */
    hoursLate: z.number().optional(),
    extended: z.boolean().default(false),
  }),
);

export interface StudentPlan {
  login: string;
  /** Whether the student is given an extension of the deadline. */
  extended: boolean;
  turnIns: { kernel: string; at: Date }[];
}

/**
 * Assigns each student a story from stories.json. When the stories run out, the remaining students
 * turn in nothing.
 */
export function planClass(logins: string[], due: Date): StudentPlan[] {
  const text = readFileSync(installedPath("fixtures/demo/stories.json"), "utf8");
  const stories = storiesSchema
    .parse(JSON.parse(text))
    .flatMap((story) => Array.from({ length: story.students }, () => story));
  const shuffled = logins.toSorted((a, b) => seededRandom(a) - seededRandom(b));

  return shuffled.flatMap((login, index) => {
    const story = stories[index];
    if (story === undefined) return [];
    let hoursAfterDeadline =
      story.hoursLate === undefined
        ? -hoursEarly(login)
        : story.hoursLate * (0.8 + 0.4 * seededRandom(login, "late"));
    const turnIns = story.turnIns.toReversed().map((kernel) => {
      const at = new Date(due.getTime() + hoursAfterDeadline * HOUR_MS);
      hoursAfterDeadline -= 0.2 + 4 * seededRandom(login, kernel);
      return { kernel, at };
    });
    return { login, extended: story.extended, turnIns: turnIns.toReversed() };
  });
}

/**
 * Returns how many hours before the deadline a student finishes. Most finish on the last evening,
 * and the rest on earlier evenings.
 */
function hoursEarly(login: string): number {
  const daysEarly = Math.floor(6 * seededRandom(login, "day") ** 3);
  return 24 * daysEarly + 0.02 + 9 * seededRandom(login, "hour") ** 2;
}

/** Returns a pseudo-random number from 0 to 1 that depends only on `words`. */
function seededRandom(...words: string[]): number {
  return createHash("sha256").update(words.join()).digest().readUInt32BE() / 2 ** 32;
}
