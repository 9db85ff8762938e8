import { describeDuplicateEmailOrId } from "#course";
import { personSchema, whyNotAnEmail, type Person, type PersonChanges } from "#protocol";
import * as store from "#store";
import type { Handlers } from "../handler-types.ts";
import { requirePerson } from "../lookups.ts";
import { Refusal } from "../refusal.ts";

const EMPTY_DETAILS = { email: null, studentId: null, section: null };

async function refuseDuplicateIdentifier(
  trx: store.Database,
  before: Person | null,
  after: Person,
): Promise<void> {
  const clash = describeDuplicateEmailOrId(before, after, await store.listPeople(trx));
  if (clash !== null) throw new Refusal("conflict", clash);
}

/**
 * An email that is not a valid address is saved with a warning, because a course's own scripts that
 * call this API may already put other text in that field.
 */
function warningsAbout({ email }: PersonChanges): string[] {
  const problem = email ? whyNotAnEmail(email) : null;
  return problem === null ? [] : [`${problem} It was saved as you gave it.`];
}

export const peopleHandlers = {
  listPeople: async ({ db, query }) => ({ people: await store.listPeople(db, query.role) }),

  addPerson: ({ db, caller, body }) =>
    store.withPeopleLock(db, async (trx) => {
      const other = await store.findPerson(trx, body.login);
      if (other !== undefined) {
        const message = other.active
          ? `${other.login} is in the course already.`
          : `${other.login} is in the course already, but inactive. Make them active again.`;
        throw new Refusal("conflict", message);
      }
      const after = { ...EMPTY_DETAILS, name: body.login, active: true, ...body };
      await refuseDuplicateIdentifier(trx, null, after);
      const { id } = await store.savePerson(trx, after);
      await store.recordChanges(trx, caller.id, [{ action: "person.add", subjectId: id, after }]);
      return { ...after, warnings: warningsAbout(body) };
    }),

  updatePerson: ({ db, params, body, record }) =>
    store.withPeopleLock(db, async (trx) => {
      const before = personSchema.parse(await requirePerson(trx, params.login));
      const after = { ...before, ...body };
      await refuseDuplicateIdentifier(trx, before, after);
      const { id } = await store.savePerson(trx, after);
      if ((await store.listInstructors(trx)).length === 0) {
        throw new Refusal("conflict", `${after.login} is the only instructor. Add another first.`);
      }
      const change = { action: "person.update", subjectId: id, before, after };
      await record(trx, [change]);
      return { ...after, warnings: warningsAbout(body) };
    }),

  erasePerson: ({ db, caller, params, body }) =>
    store.withPeopleLock(db, async (trx) => {
      const { id, login, role, active } = await requirePerson(trx, params.login);
      if (body.confirm.toLowerCase() !== login) {
        throw new Refusal(
          "invalid",
          `Erasing cannot be undone. Confirm it with the login, ${login}.`,
        );
      }
      if (active) {
        throw new Refusal(
          "conflict",
          `${login} is still active. Deactivate them first, on the dashboard or with umix people remove.`,
        );
      }
      const submissions = await store.erasePerson(trx, id);
      const change = { action: "person.erase", before: { role, submissions } };
      await store.recordChanges(trx, caller.id, [change]);
      return { submissions };
    }),
} satisfies Partial<Handlers>;
