/**
 * The wrapper round every route with `movesGrades`. It rehearses the handler in a transaction that
 * is rolled back, and compares all grades with and without the change. A dry run ends there.
 * Otherwise the handler runs again in earnest, and its audit entry gets the moves.
 *
 * Comparing a class takes a second or so, and the rehearsal holds no turn-in back meanwhile. One
 * change runs at a time, so only turn-ins and gradings can come between the two runs. The moves are
 * those of a change that came just before them.
 */
import { cautionsAbout } from "#course";
import type { changeQuerySchema, Effects, WithEffects } from "#protocol";
import * as store from "#store";
import type { Database, NewGradeMove } from "#store";
import { createHash } from "node:crypto";
import type { z } from "zod";
import type { Admitted, Exchange, Remarks } from "../http/handler.ts";
import { refuseIfStale, warningsAboutReplacing, type Edit, type RecordChanges } from "./record.ts";
import { listMoves, readTerms } from "./moves.ts";

export interface GradeChangeCall extends Exchange, Admitted {
  /** A route that names a login can move only that person's grades. */
  params: { login?: string };
  query: z.output<typeof changeQuerySchema>;
}

type Handle = (call: GradeChangeCall) => unknown;

interface Forecast {
  answer: Remarks;
  /** The audit entry of what was asked for. There is none if the handler found nothing to do. */
  change: Edit | undefined;
  moves: NewGradeMove[];
}

export function makeGradeChange(call: GradeChangeCall, handle: Handle): Promise<WithEffects> {
  return store.changingGrades(call.db, async () => {
    const { answer, change, moves } = await forecast(call, handle);
    const effects = effectsOf(moves, change?.assignment, answer.cautions ?? []);
    const replacing = change ? await warningsAboutReplacing(call.db, call.caller, change) : [];
    const withEffects = (given: Remarks, applied: boolean): WithEffects => ({
      ...given,
      warnings: [...replacing, ...(given.warnings ?? [])],
      effects: { ...effects, applied },
    });

    const { dryRun, ask, accept } = call.query;
    const mustAsk = ask && effects.cautions.length > 0 && accept !== effects.cautionsId;
    if (dryRun || mustAsk) {
      call.reply.code(200);
      return withEffects(answer, false);
    }
    const made = await handle({ ...call, record: recordingMoves(call, moves) });
    return withEffects(made as Remarks, true);
  });
}

async function forecast(call: GradeChangeCall, handle: Handle): Promise<Forecast> {
  async function rehearseHandler(db: Database): Promise<Omit<Forecast, "moves">> {
    let change: Edit | undefined;
    const record: RecordChanges = async (trx, changes) => {
      await refuseIfStale(trx, call.request, changes);
      change = changes.at(-1);
      return [];
    };
    // A signed receipt would prove a turn-in that was never stored.
    const signer = { ...call.signer, sign: () => "" };
    const answer = await handle({ ...call, db, record, signer, enqueue: () => undefined });
    return { answer: answer as Remarks, change };
  }

  const { result, before, after } = await store.rehearse(call.db, rehearseHandler, (trx) =>
    readTerms(trx, call.params.login),
  );
  return { ...result, moves: await listMoves(before, after) };
}

function effectsOf(
  moves: NewGradeMove[],
  aim: string | undefined,
  handlersCautions: string[],
): Omit<Effects, "applied"> {
  const { cautions: aboutMoves, concerned } = cautionsAbout(moves, aim);
  const cautions = [...handlersCautions, ...aboutMoves];
  const hash = createHash("sha256").update(JSON.stringify([cautions, concerned]));
  return { moves, cautions, cautionsId: hash.digest("hex").slice(0, 16) };
}

/** The moves go with the entry of what was asked for, in the handler's own transaction. */
function recordingMoves({ record, now }: GradeChangeCall, moves: NewGradeMove[]): RecordChanges {
  return async (trx, changes) => {
    const ids = await record(trx, changes);
    if (ids.length > 0) await store.recordGradeMoves(trx, Math.max(...ids), moves, now());
    return ids;
  };
}
