/**
 * The handlers for an assignment's hand-marked items, such as style. A mark is one student's points
 * for one item.
 */
import { count, formatTruncatedList, requireItem } from "#course";
import {
  marksAsFields,
  MAX_ITEMS,
  type Assignment,
  type HandMarkedItem,
  type Mark,
} from "#protocol";
import * as store from "#store";
import type { Database } from "#store";
import type { Handlers } from "../handler-types.ts";
import { lockAndReadAssignment } from "../lookups.ts";
import { Refusal } from "../refusal.ts";

interface StudentMark extends Mark {
  personId: number;
}

async function listMarks(trx: Database, assignment: string, name: string): Promise<StudentMark[]> {
  return [...(await store.listAdjustments(trx, assignment))].flatMap(([personId, { marks }]) =>
    marks.filter(({ item }) => item === name).map((mark) => ({ ...mark, personId })),
  );
}

async function checkNoMarkExceedsItem(
  trx: Database,
  assignment: string,
  item: HandMarkedItem,
): Promise<void> {
  const marks = await listMarks(trx, assignment, item.name);
  const ids = marks.filter(({ points }) => points > item.points).map(({ personId }) => personId);
  if (ids.length === 0) return;
  const logins = (await store.listPeopleWithCanvas(trx, ids)).map(({ login }) => login);
  const message = `The mark for ${item.name} is more than ${item.points} for ${formatTruncatedList(logins)}. Change those marks first.`;
  throw new Refusal("conflict", message);
}

function withWarnings(assignment: Assignment): Assignment & { warnings: string[] } {
  const { publishedAt, maxScore } = assignment;
  const warning = `Grades are already published, so students now see a maximum score of ${maxScore}. If grades are sent to a course site, its grade book column keeps its old maximum, and the grades are rescaled to that maximum and sent again.`;
  return { ...assignment, warnings: publishedAt === null ? [] : [warning] };
}

export const itemHandlers = {
  setItem: ({ db, params, body, record }) =>
    store.inTransaction(db, async (trx) => {
      const before = await lockAndReadAssignment(trx, params.assignment);
      const item = { name: params.item, points: body.points };
      const index = before.items.findIndex(({ name }) => name === item.name);
      const items = index < 0 ? [...before.items, item] : before.items.with(index, item);
      if (items.length > MAX_ITEMS) {
        throw new Refusal(
          "too-large",
          `An assignment can have at most ${MAX_ITEMS} items. Remove one before you add another.`,
        );
      }
      await checkNoMarkExceedsItem(trx, before.name, item);
      const after = await store.saveAssignment(trx, { ...before, items });
      await record(trx, [{ action: "item.set", assignment: after.name, before, after }]);
      return withWarnings(after);
    }),

  removeItem: ({ db, params, query, record }) =>
    store.inTransaction(db, async (trx) => {
      const before = await lockAndReadAssignment(trx, params.assignment);
      const assignment = before.name;
      const item = requireItem(before.items, params.item);
      const marks = await listMarks(trx, assignment, item.name);
      if (marks.length > 0 && !query.force) {
        const message = `The item ${item.name} has been marked for ${count(marks.length, "student")}. Removing it deletes those marks.`;
        throw new Refusal("needs-force", message);
      }
      await store.deleteMarksFor(trx, assignment, item.name);
      const items = before.items.filter((other) => other !== item);
      const after = await store.saveAssignment(trx, { ...before, items });
      await record(trx, [
        ...marks.map((mark) => ({
          action: "marks.remove",
          assignment,
          subjectId: mark.personId,
          before: marksAsFields([mark]),
        })),
        { action: "item.remove", assignment, before, after },
      ]);
      return withWarnings(after);
    }),
} satisfies Partial<Handlers>;
