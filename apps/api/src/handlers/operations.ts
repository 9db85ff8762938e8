import * as store from "#store";
import type { Handlers } from "../http/handler.ts";
import { requirePerson } from "../lookups.ts";

export const operationHandlers = {
  getRevision: async ({ db }) => ({ revision: await store.readRevision(db) }),

  getOperations: ({ db }) => store.readOperations(db),

  async retryGradings({ db, caller, body, enqueue }) {
    const gradings = await store.inTransaction(db, async (trx) => {
      const queued = await store.retryGradings(trx, body.gradingIds);
      const change = { action: "gradings.retry", after: { retried: queued.length } };
      await store.recordChanges(trx, caller.id, queued.length > 0 ? [change] : []);
      return queued;
    });
    enqueue(gradings);
    return { retried: gradings.length };
  },

  async listAudit({ db, query: { login, limit, ...filter } }) {
    const personId = login === undefined ? undefined : (await requirePerson(db, login)).id;
    const found = await store.listAuditEntries(db, { ...filter, personId, limit: limit + 1 });
    const entries = found.slice(0, limit);
    return { entries, next: found.length > limit ? (entries.at(-1)?.id ?? null) : null };
  },
} satisfies Partial<Handlers>;
