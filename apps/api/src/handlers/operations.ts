import { personMatcher, type ServiceStatus } from "#protocol";
import * as store from "#store";
import { pageWithGradeChanges } from "../audit/audit-page.ts";
import { thisMachine, warningsAboutSlowGradings } from "../gradings/slow-gradings.ts";
import type { Handlers } from "../handler-types.ts";
import { requirePerson } from "../lookups.ts";

/** A worker's `queueTrouble` and `confinementTrouble` are error messages, or null. */
function warningsAboutWorkers(workers: ServiceStatus["workers"]): string[] {
  if (workers.length === 0) {
    return ["No worker is running, so nothing is graded until one is. Start one with umix worker."];
  }
  const warnings = workers.flatMap(({ host, queueTrouble, confinementTrouble }) => [
    queueTrouble &&
      `Workers cannot use the job queue. Turn-ins are still graded, but regrades are paused until it works again. The cause: ${queueTrouble}`,
    confinementTrouble &&
      `Students' code is not confined by the operating system's sandbox (bubblewrap) on ${host}. ${confinementTrouble}`,
  ]);
  return [...new Set(warnings.flatMap((warning) => warning ?? []))];
}

/**
 * Returns the ids of the people by whom the audit log is to be filtered, or undefined if the query
 * has no such filter.
 */
async function personIdsForFilter(
  db: store.Database,
  { login, search = "" }: { login?: string; search?: string },
): Promise<number[] | undefined> {
  if (login === undefined && search === "") return undefined;
  const people =
    login === undefined ? await store.listPeopleWithCanvas(db) : [await requirePerson(db, login)];
  const matches = personMatcher(search);
  return people.filter((person) => matches(person)).map(({ id }) => id);
}

export const operationHandlers = {
  getRevision: async ({ db }) => ({ revision: await store.readRevision(db) }),

  async getOperations({ db }) {
    const operations = await store.readSystemStatus(db);
    const warnings = [
      ...warningsAboutSlowGradings(
        await store.readGradingTimes(db),
        operations.workers,
        thisMachine(),
      ),
      ...warningsAboutWorkers(operations.workers),
    ];
    return { ...operations, warnings };
  },

  async retryGradings({ db, body, enqueue, record }) {
    const gradings = await store.inTransaction(db, async (trx) => {
      const queued = await store.retryGradings(trx, body.gradingIds);
      const change = { action: "gradings.retry", after: { retried: queued.length } };
      await record(trx, queued.length > 0 ? [change] : []);
      return queued;
    });
    enqueue(gradings);
    return { retried: gradings.length };
  },

  async listAudit({ db, query: { login, search, limit, ...filter } }) {
    const personIds = await personIdsForFilter(db, { login, search });
    const found = await store.listAuditEntries(db, { ...filter, personIds, limit: limit + 1 });
    const entries = await pageWithGradeChanges(db, found.slice(0, limit));
    return { entries, next: found.length > entries.length ? (entries.at(-1)?.id ?? null) : null };
  },
} satisfies Partial<Handlers>;
