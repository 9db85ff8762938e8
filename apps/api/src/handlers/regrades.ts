import type { Regrade } from "#protocol";
import * as store from "#store";
import type { Database } from "#store";
import { resolveGrader } from "../assignments/graders.ts";
import { compareRegrade } from "../grades/regrade-effects.ts";
import { previewRegrade } from "../grades/regrade-preview.ts";
import { warningsAboutMixedVersions } from "../grades/versions.ts";
import { wakeWorkers } from "../gradings/wake-workers.ts";
import type { CallerContext, RequestContext, Handlers } from "../handler-types.ts";
import {
  requireAssignment,
  requireGrader,
  requireNewestGrader,
  requireRegrade,
} from "../lookups.ts";
import { Refusal } from "../refusal.ts";

type Call = RequestContext & CallerContext;

const isOpen = ({ status }: Regrade): boolean => status === "running" || status === "ready";

/**
 * Returns the regrade as the audit log stores it. The logins are left out. Erasing a student
 * deletes only the audit entries whose subject is that student, and a regrade's entry has no
 * subject, so a login in it would survive.
 */
function auditFormOf({ id, status, fromVersion, toVersion, logins, progress }: Regrade): object {
  return { id, status, fromVersion, toVersion, selected: logins?.length ?? null, progress };
}

/**
 * Runs one step of a regrade in a transaction, writes its audit entry, and then wakes the workers.
 */
async function runRegradeStep(
  call: Call,
  action: string,
  step: (trx: Database) => Promise<{ id: number; before?: Regrade }>,
): Promise<Regrade> {
  const { db, record } = call;
  const after = await store.inTransaction(db, async (trx) => {
    const { id, before } = await step(trx);
    const after = await requireRegrade(trx, id);
    const { assignment } = after;
    await record(trx, [
      { action, assignment, before: before && auditFormOf(before), after: auditFormOf(after) },
    ]);
    return after;
  });
  await wakeWorkers(call, after.assignment);
  return after;
}

function changeExistingRegrade(
  call: Call & { params: { id: number } },
  action: string,
  step: (trx: Database, regrade: Regrade) => Promise<void>,
): Promise<Regrade> {
  return runRegradeStep(call, action, async (trx) => {
    const { id, assignment } = await requireRegrade(trx, call.params.id);
    await store.lockRegrades(trx, assignment);
    const before = await requireRegrade(trx, id);
    await step(trx, before);
    return { id, before };
  });
}

function checkNoneOpen(regrades: Regrade[]): void {
  const open = regrades.find(isOpen);
  if (open === undefined) return;
  const message = `Regrade ${open.id} of ${open.assignment} is open. Apply or cancel it first.`;
  throw new Refusal("conflict", message);
}

function checkOpen(regrade: Regrade): void {
  if (isOpen(regrade)) return;
  throw new Refusal("conflict", `Regrade ${regrade.id} has been ${regrade.status} already.`);
}

/**
 * Refuses to undo a regrade that changed the assignment's kind. That change also altered settings,
 * which an undo would not restore.
 */
async function checkSameKind(trx: Database, regrade: Regrade): Promise<void> {
  const { id, assignment, fromVersion, toVersion } = regrade;
  const from = await requireGrader(trx, fromVersion);
  const to = await requireGrader(trx, toVersion);
  if (from.kind === to.kind) return;
  const message = `Regrade ${id} changed the kind of ${assignment}. To change it back, use "Replace wrong grader" in its settings, or run umix assignment set ${assignment} --grader ${fromVersion}.`;
  throw new Refusal("conflict", message);
}

async function idsOf(db: Database, logins: string[]): Promise<number[]> {
  const ids = new Map((await store.listPeople(db)).map(({ login, id }) => [login, id]));
  const unknown = logins.filter((login) => !ids.has(login));
  if (unknown.length === 0) return [...new Set(logins)].flatMap((login) => ids.get(login) ?? []);
  throw new Refusal("not-found", "Some of the logins are not in the course.", { details: unknown });
}

export const regradeHandlers = {
  async listRegrades({ db, params }) {
    const { name } = await requireAssignment(db, params.assignment);
    return { regrades: await store.listRegrades(db, name) };
  },

  getRegrade: ({ db, params }) => requireRegrade(db, params.id),

  previewRegrade: ({ db, params }) =>
    store.inSnapshot(db, async (trx) => previewRegrade(trx, await requireRegrade(trx, params.id))),

  startRegrade: (call) =>
    runRegradeStep(call, "regrade.start", async (trx) => {
      const { graderVersion, logins } = call.body;
      await store.lockRegrades(trx, call.params.assignment);
      const assignment = await requireAssignment(trx, call.params.assignment);
      checkNoneOpen(await store.listRegrades(trx, assignment.name));
      const currentGrader = await requireGrader(trx, assignment.graderVersion);
      const grader = await (graderVersion === undefined
        ? requireNewestGrader(trx, currentGrader.name)
        : resolveGrader(trx, graderVersion));
      if (grader.kind !== currentGrader.kind) {
        const message = `${assignment.name} is of the kind ${currentGrader.kind}, and the grader ${grader.name} is for ${grader.kind}. To change its kind, run umix assignment set ${assignment.name} --grader ${grader.version}.`;
        throw new Refusal("invalid", message);
      }
      const id = await store.startRegrade(trx, {
        assignment: assignment.name,
        personIds: logins === undefined ? null : await idsOf(trx, logins),
        fromVersion: currentGrader.version,
        toVersion: grader.version,
        requestId: call.request.id,
      });
      return { id };
    }),

  cancelRegrade: (call) =>
    changeExistingRegrade(call, "regrade.cancel", (trx, regrade) => {
      checkOpen(regrade);
      return store.cancelRegrade(trx, regrade);
    }),

  async applyRegrade(call) {
    const applied = await changeExistingRegrade(call, "regrade.apply", async (trx, regrade) => {
      checkOpen(regrade);
      const { id, status, progress } = regrade;
      if (status === "running") {
        const message = `Regrade ${id} is still running, and has graded ${progress.done} of ${progress.total} turn-ins. Apply it when it has finished.`;
        throw new Refusal("conflict", message);
      }
      if (progress.errors > 0 && !call.body.force) {
        const message = `A server error ended ${progress.errors} of the gradings of regrade ${id}. Retry the failed gradings before you apply it.`;
        throw new Refusal("needs-force", message);
      }
      // Comparing the old and new grades is slow, so it is done first: applying the regrade blocks
      // turn-ins until the commit. A dry run is rolled back, so it skips the comparison.
      if (!store.isDryRun(trx)) {
        await store.saveRegradeRecord(trx, id, await compareRegrade(trx, regrade));
      }
      await store.applyRegrade(trx, regrade);
    });
    const assignment = await requireAssignment(call.db, applied.assignment);
    return { ...applied, warnings: await warningsAboutMixedVersions(call.db, assignment) };
  },

  undoRegrade: (call) =>
    changeExistingRegrade(call, "regrade.undo", async (trx, regrade) => {
      const { id, status, assignment } = regrade;
      if (status !== "applied") {
        throw new Refusal(
          "conflict",
          `Regrade ${id} is ${status}. Only an applied one can be undone.`,
        );
      }
      await checkSameKind(trx, regrade);
      const regrades = await store.listRegrades(trx, assignment);
      checkNoneOpen(regrades);
      const later = regrades.find((other) => other.status === "applied" && other.id > id);
      if (later !== undefined) {
        throw new Refusal(
          "conflict",
          `Regrade ${later.id} was applied after regrade ${id}. Undo regrade ${later.id} first.`,
        );
      }
      await store.undoRegrade(trx, regrade, call.request.id);
    }),
} satisfies Partial<Handlers>;
