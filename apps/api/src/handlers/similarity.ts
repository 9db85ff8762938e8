import { getOrThrow } from "#course";
import { readSource, starterCodeIn } from "#engine";
import { kindNamed } from "#kinds";
import type { Assignment, ComparedTurnIn, KnownSolution } from "#protocol";
import type { NamedText } from "#similarity";
import * as store from "#store";
import type { Database } from "#store";
import { loadGradeBook } from "../grades/grade-book.ts";
import type { CallerContext, RequestContext, Handlers } from "../handler-types.ts";
import { requireAssignment } from "../lookups.ts";
import { describeScope, selectTurnIns, type SelectedTurnIn } from "../similarity/selection.ts";
import { runInThread } from "../thread/in-thread.ts";

/** Files are read in batches of this size, so that other requests can run in between. */
const FILES_AT_ONCE = 50;

const labelOf = ({ login, number }: SelectedTurnIn): string => `${login} #${number}`;

/**
 * Returns the turn-ins of all students, active or not, the newest first. Staff's own turn-ins are
 * left out. A turn-in's `counts` is true if its student's grade is based on it.
 */
async function loadTurnIns(trx: Database, assignment: Assignment): Promise<SelectedTurnIn[]> {
  const rows = await loadGradeBook(trx, assignment);
  const countedIds = new Set(rows.map(({ grade }) => grade.submissionId));
  const students = new Map((await store.listPeople(trx, "student")).map((one) => [one.id, one]));
  return (await store.listSubmissions(trx, assignment.name)).flatMap((turnIn) => {
    const student = students.get(turnIn.personId);
    if (student === undefined) return [];
    const { name, active } = student;
    return { ...turnIn, name, active, submissionId: turnIn.id, counts: countedIds.has(turnIn.id) };
  });
}

async function readTexts(
  db: Database,
  turnIns: readonly SelectedTurnIn[],
): Promise<{ files: NamedText[]; unreadable: string[] }> {
  const files: NamedText[] = [];
  const unreadable: string[] = [];
  for (let start = 0; start < turnIns.length; start += FILES_AT_ONCE) {
    const batch = turnIns.slice(start, start + FILES_AT_ONCE);
    const stored = await store.readSubmissionFiles(
      db,
      batch.map(({ id }) => id),
    );
    for (const turnIn of batch) {
      // The file is gone if its student was erased meanwhile.
      const bytes = stored.find(({ id }) => id === turnIn.id)?.bytes;
      const source = bytes && readSource(turnIn.fileName, bytes, { bytes: bytes.length });
      const name = labelOf(turnIn);
      if (source?.ok) files.push({ name, text: source.file.text, owner: turnIn.login });
      else unreadable.push(name);
    }
  }
  return { files, unreadable };
}

function comparedTurnInOf({
  login,
  name,
  submissionId,
  number,
  active,
  counts,
}: SelectedTurnIn): ComparedTurnIn {
  return { login, name, submissionId, number, active, counts };
}

function replaceKnownSolutions(
  { db, params, record }: RequestContext & CallerContext & { params: { assignment: string } },
  action: string,
  files: readonly KnownSolution[],
): Promise<{ names: string[] }> {
  return store.inTransaction(db, async (trx) => {
    const { name: assignment } = await requireAssignment(trx, params.assignment);
    await store.lockKnownSolutions(trx, assignment);
    // The audit log gets only the number of files, since a file's name may identify an earlier
    // student.
    const before = { files: (await store.listKnownSolutions(trx, assignment)).length };
    await store.saveKnownSolutions(trx, assignment, files);
    await record(trx, [{ action, assignment, before, after: { files: files.length } }]);
    return { names: files.map(({ name }) => name) };
  });
}

export const similarityHandlers = {
  async listKnownSolutions({ db, params }) {
    const { name } = await requireAssignment(db, params.assignment);
    return { names: await store.listKnownSolutions(db, name) };
  },

  setKnownSolutions: (call) => replaceKnownSolutions(call, "known-solutions.set", call.body.files),

  removeKnownSolutions: (call) => replaceKnownSolutions(call, "known-solutions.remove", []),

  async findSimilar({ db, caller, params, query }) {
    const assignment = await requireAssignment(db, params.assignment);
    const turnIns = await store.inSnapshot(db, (trx) => loadTurnIns(trx, assignment));
    const selection = selectTurnIns(turnIns, query.includeEarlier);
    const chosen = selection.chosen.toSorted((one, other) => one.login.localeCompare(other.login));
    const { files, unreadable } = await readTexts(db, chosen);

    const kind = kindNamed(assignment.kind);
    const skeletons = starterCodeIn(
      await store.readGraderFiles(db, assignment.graderVersion),
      kind,
    );
    const stored = await store.readKnownSolutions(db, assignment.name);
    // Known solutions (files that staff uploaded to compare against, such as earlier terms' work)
    // are labelled by their index. That cannot clash with a turn-in's label, which contains a
    // space.
    const known = new Map(stored.map((file, place) => [String(place), file]));
    const knownSolutions = [...known].map(([name, { text }]) => ({ name, text }));
    const found = await runInThread("findSimilar", {
      kind: kind.name,
      files,
      pastTermFiles: knownSolutions,
      skeletons,
    });
    await store.recordChanges(db, caller.id, [
      { action: "similarity.compare", assignment: assignment.name, after: { files: files.length } },
    ]);

    const byLabel = new Map(chosen.map((turnIn) => [labelOf(turnIn), turnIn]));
    const knownPairs = found.pairs
      .filter(({ b }) => known.has(b))
      .map((pair) => {
        const { login, number } = getOrThrow(byLabel, pair.a);
        const { name, text } = getOrThrow(known, pair.b);
        return { ...pair, a: login, aTurnIn: number, b: name, bText: text };
      });
    const pairs = found.pairs
      .filter(({ b }) => !known.has(b))
      .map((pair) => {
        const a = getOrThrow(byLabel, pair.a);
        const b = getOrThrow(byLabel, pair.b);
        return { ...pair, a: a.login, b: b.login, aTurnIn: a.number, bTurnIn: b.number };
      });
    const paired = new Set(found.pairs.flatMap(({ a, b }) => [a, b]));
    const leftOut = [
      ...selection.leftOut.map(({ reason, turnIns }) => ({ reason, names: turnIns.map(labelOf) })),
      { reason: "These files could not be read as source code", names: unreadable },
      ...found.leftOut,
    ];
    return {
      ...found,
      pairs,
      knownPairs,
      scope: describeScope(found.compared, chosen, known.size),
      leftOut: leftOut.filter(({ names }) => names.length > 0),
      turnIns: chosen.filter((turnIn) => paired.has(labelOf(turnIn))).map(comparedTurnInOf),
    };
  },
} satisfies Partial<Handlers>;
