import {
  count,
  formatTruncatedList,
  makeExtension,
  warningsAboutExtension,
  mergeExtensions,
} from "#course";
import { otherPartsOf } from "#kinds";
import {
  changedFields,
  isInSection,
  sectionsOf,
  type ApiResponse,
  type Assignment,
  type Extension,
  type ExtensionGroup,
} from "#protocol";
import * as store from "#store";
import type { AuditedChange, Database, StoredPerson } from "#store";
import { loadAssignmentPerPerson } from "../grades/own-assignment.ts";
import type { CallerContext, RequestContext, Handlers } from "../handler-types.ts";
import {
  checkMayAdjust,
  lockAndReadAssignment,
  requireAssignment,
  requirePerson,
} from "../lookups.ts";
import { Refusal } from "../refusal.ts";

type Call = RequestContext &
  CallerContext & { params: { assignment: string }; body: ExtensionGroup };
type ExtensionsResponse = Omit<ApiResponse<"grantExtensions">, "effects">;

function requireSection(students: readonly StoredPerson[], name: string): StoredPerson[] {
  const members = students.filter((student) => isInSection(student, name));
  if (members.length > 0) return members;
  const sections = sectionsOf(students);
  const availableSections =
    sections.length === 0
      ? "The roster has no sections."
      : `The roster has: ${formatTruncatedList(sections)}.`;
  throw new Refusal(
    "not-found",
    `No active student is in a section "${name}". ${availableSections}`,
  );
}

/**
 * Returns the people whom the request names by login or section, sorted by login. Throws if any
 * login or section is unknown.
 */
async function requireGroup(
  trx: Database,
  { logins, sections }: ExtensionGroup,
): Promise<StoredPerson[]> {
  if (logins.length + sections.length === 0) {
    throw new Refusal("invalid", "Name at least one student or section.");
  }
  const people = await store.listPeople(trx);
  const known = new Set(people.map(({ login }) => login));
  // For an unknown login, `requirePerson` throws a refusal that suggests who was meant.
  for (const login of logins) if (!known.has(login)) await requirePerson(trx, login);
  const students = people.filter(({ role, active }) => role === "student" && active);
  const inSections = sections.flatMap((name) => requireSection(students, name));
  const chosen = new Set([...logins, ...inSections.map(({ login }) => login)]);
  return people.filter(({ login }) => chosen.has(login));
}

/** Gives the group this extension in one assignment, or removes theirs if `granted` is null. */
async function changeExtensions(
  trx: Database,
  assignment: Assignment,
  group: readonly StoredPerson[],
  granted: Extension | null,
): Promise<{ changed: StoredPerson[]; entries: AuditedChange[]; warnings: string[] }> {
  const { name } = assignment;
  const adjustments = await store.listAdjustments(trx, name);
  const outcomes = group.map((person) => {
    const before = adjustments.get(person.id)?.extension ?? null;
    return { person, before, after: granted && mergeExtensions(before, granted) };
  });
  const changes = outcomes.filter(({ before, after }) => changedFields(before, after).length > 0);
  await store.saveExtensions(
    trx,
    name,
    changes.map(({ person, after }) => ({ personId: person.id, extension: after })),
  );
  const changed = changes.map(({ person }) => person);
  const entries = changes.map(({ person, before, after }) => ({
    action: after === null ? "extension.remove" : "extension.set",
    assignment: name,
    subjectId: person.id,
    before,
    after,
  }));

  const assignmentForPerson = await loadAssignmentPerPerson(trx, assignment, undefined);
  const warnings =
    granted === null
      ? []
      : group.flatMap(({ id }) => warningsAboutExtension(assignmentForPerson(id)));
  const kept = outcomes
    .filter(({ after }) => changedFields(granted, after).length > 0)
    .map(({ person }) => person.login);
  if (kept.length > 0) {
    warnings.push(
      `${count(kept.length, "student")} already had a later deadline or closing time in ${name}, which was not changed: ${formatTruncatedList(kept)}.`,
    );
  }
  return { changed, entries, warnings };
}

function changeGroupExtensions(
  { db, caller, params, body, record }: Call,
  action: string,
  extensionFor: (part: Assignment) => Extension | null,
): Promise<ExtensionsResponse> {
  return store.inTransaction(db, async (trx) => {
    const named = await requireAssignment(trx, params.assignment);
    const others = otherPartsOf(named, await store.listAssignments(trx)).map(({ name }) => name);
    const assignments = body.allParts ? [named.name, ...others].sort() : [named.name];
    const group = await requireGroup(trx, body);
    for (const person of group) checkMayAdjust(person, caller);

    const resultsByPart = [];
    for (const name of assignments) {
      const part = await lockAndReadAssignment(trx, name);
      resultsByPart.push(await changeExtensions(trx, part, group, extensionFor(part)));
    }
    const logins = [
      ...new Set(resultsByPart.flatMap(({ changed }) => changed.map(({ login }) => login))),
    ];
    if (logins.length > 0) {
      // The list of grades that changed is stored with the last audit entry. That entry names no
      // student, so erasing one student does not delete the list for the others.
      const after = { assignments, sections: body.sections, students: logins.length };
      await record(trx, [
        ...resultsByPart.flatMap(({ entries }) => entries),
        { action, assignment: named.name, after },
      ]);
    }
    const leftOut = body.allParts ? [] : others;
    const warnings = new Set([
      ...resultsByPart.flatMap((part) => part.warnings),
      ...leftOut.map(
        (name) =>
          `Extensions in ${name} were not changed, although it is turned in together with ${named.name}.`,
      ),
    ]);
    return { assignments, logins, warnings: [...warnings] };
  });
}

export const extensionHandlers = {
  grantExtensions: (call) =>
    changeGroupExtensions(call, "extensions.grant", (part) => ({
      ...makeExtension(part, call.body),
      comment: call.body.comment,
    })),

  revokeExtensions: (call) => changeGroupExtensions(call, "extensions.revoke", () => null),

  setStandingExtension: ({ db, caller, params, body: after, record }) =>
    store.inTransaction(db, async (trx) => {
      const person = await requirePerson(trx, params.login);
      checkMayAdjust(person, caller);
      const before = { days: await store.readStandingExtension(trx, person.id) };
      await store.saveStandingExtension(trx, person.id, after.days);
      await record(trx, [
        { action: "standing-extension.set", subjectId: person.id, before, after },
      ]);
      return after;
    }),
} satisfies Partial<Handlers>;
