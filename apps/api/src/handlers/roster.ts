import { mergeCanvasColumns, type CanvasColumn, type CanvasIdentity } from "#course";
import { type RosterImport } from "#protocol";
import * as store from "#store";
import type { Database } from "#store";
import type { Handlers } from "../handler-types.ts";
import { Refusal } from "../refusal.ts";
import { runInThread } from "../thread/in-thread.ts";

export function requireSamePlan(
  previewedPlanId: string | undefined,
  { planId }: Pick<RosterImport, "planId">,
): void {
  if (previewedPlanId === undefined || previewedPlanId === planId) return;
  throw new Refusal(
    "conflict",
    "The roster to import or the course's list of people has changed since the preview. Nothing was imported. Preview it again.",
  );
}

export async function recordRosterChanges(
  trx: Database,
  actorId: number,
  plan: Pick<RosterImport, "changes">,
  personIdsByLogin: ReadonlyMap<string, number>,
): Promise<void> {
  const changes = plan.changes.map(({ action, before, after }) => ({
    action: `roster.${action}`,
    subjectId: personIdsByLogin.get(after.login),
    before,
    after,
  }));
  await store.recordChanges(trx, actorId, changes);
}

export const rosterHandlers = {
  async importRoster({ db, caller, upload, query, limits }) {
    const { dryRun, deactivateMissing, planId, encoding, sheet, ...chosenColumns } = query;
    const { rosterBytes: maxBytes, rosterRows: maxRows } = limits;
    const options = { encoding, sheet, named: chosenColumns, maxBytes, maxRows };

    return store.withPeopleLock(db, async (trx) => {
      const members = await store.listPeopleWithCanvas<CanvasIdentity>(trx);
      const { writes, canvasColumns, ...plan } = await runInThread("planRosterImport", {
        bytes: upload.bytes,
        options,
        members,
        deactivateMissing,
      });
      if (dryRun) return { ...plan, applied: false };
      requireSamePlan(planId, plan);
      const personIdsByLogin = await store.savePeople(
        trx,
        writes.map(({ member }) => member),
      );
      if (canvasColumns !== null) {
        const known = (await store.readCanvasColumns<CanvasColumn>(trx)) ?? [];
        await store.saveCanvasColumns(trx, mergeCanvasColumns(known, canvasColumns));
      }
      await recordRosterChanges(trx, caller.id, plan, personIdsByLogin);
      return { ...plan, applied: true };
    });
  },
} satisfies Partial<Handlers>;
