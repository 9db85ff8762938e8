import * as store from "#store";
import type { Handlers } from "../handler-types.ts";
import { requireGrader } from "../lookups.ts";
import { runInThread } from "../thread/in-thread.ts";

export const graderHandlers = {
  listGraders: async ({ db }) => ({ graders: await store.listGraderVersions(db) }),

  async getGrader({ db, params }) {
    const grader = await requireGrader(db, params.version);
    return { ...grader, files: await store.readGraderFiles(db, grader.version) };
  },

  async publishGrader({ db, caller, body, reply, limits }) {
    const { grader, warnings } = await runInThread("checkNewGrader", {
      files: body.files,
      limits: limits.grader,
    });
    return store.inTransaction(db, async (trx) => {
      const created = await store.saveGraderVersion(trx, grader);
      const after = await requireGrader(trx, grader.version);
      await store.recordChanges(trx, caller.id, [{ action: "grader.publish", after }]);
      if (!created) reply.code(200);
      return { ...after, created, warnings };
    });
  },
} satisfies Partial<Handlers>;
