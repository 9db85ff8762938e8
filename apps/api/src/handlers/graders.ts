import { loadGrader } from "#engine";
import * as store from "#store";
import { storedFormOf } from "../graders.ts";
import type { Handlers } from "../http/handler.ts";
import { requireGrader } from "../lookups.ts";
import { Refusal } from "../refusal.ts";

export const graderHandlers = {
  listGraders: async ({ db }) => ({ graders: await store.listGraderVersions(db) }),

  async getGrader({ db, params }) {
    const grader = await requireGrader(db, params.version);
    return { ...grader, files: await store.readGraderFiles(db, grader.version) };
  },

  async publishGrader({ db, engine, caller, body, reply }) {
    const grader = loadGrader(body.files);
    const { problems, warnings } = await engine.checkGrader(grader);
    if (problems.length > 0) {
      throw new Refusal("invalid", "The grader fails its check, and was not stored.", {
        details: problems,
      });
    }
    return store.inTransaction(db, async (trx) => {
      const created = await store.saveGraderVersion(trx, storedFormOf(grader));
      const after = await requireGrader(trx, grader.version);
      await store.recordChanges(trx, caller.id, [{ action: "grader.publish", after }]);
      if (!created) reply.code(200);
      return { ...after, created, warnings };
    });
  },
} satisfies Partial<Handlers>;
