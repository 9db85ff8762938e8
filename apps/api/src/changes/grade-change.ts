/**
 * Wraps the handler of each route that can change grades, which is marked `canChangeGrades`. The
 * handler first runs as a dry run, in a transaction that is rolled back, and all grades with the
 * change are compared with those without it. The comparison takes about a second, so it is done in
 * the dry run, which never blocks a turn-in. A request for a preview ends there. Otherwise the
 * handler runs again and commits, and the changes to grades (`moves`) are stored with its audit
 * entry. Only one change runs at a time, but turn-ins and gradings can arrive between the two runs.
 * Their effect on grades is not included in the stored `moves`.
 */
import {
  cautionsAbout,
  cautionsAboutEndedExtensions,
  warningsAboutPercentages,
  warningsAboutUnscaledOverrides,
} from "#course";
import type { changeQuerySchema, Effects, WithEffects } from "#protocol";
import * as store from "#store";
import type { Database, NewGradeMove } from "#store";
import { createHash } from "node:crypto";
import type { z } from "zod";
import {
  refuseIfStale,
  warningsAboutReplacing,
  type AuditedEdit,
  type RecordChanges,
} from "../audit/record.ts";
import type { CallerContext, RequestContext, WarningsAndCautions } from "../handler-types.ts";
import { listMoves, pairGradeInputs, readGradeInputsFor } from "./moves.ts";

export interface GradeChangeCall extends RequestContext, CallerContext {
  /**
   * `login` is present if the route's path names a person. Only that person's grades can then
   * change.
   */
  params: { login?: string };
  query: z.output<typeof changeQuerySchema>;
}

type RouteHandler = (call: GradeChangeCall) => unknown;

interface DryRunResult {
  response: WarningsAndCautions;
  /**
   * The audit entry of the requested change. It is undefined if the handler found nothing to do.
   */
  change: AuditedEdit | undefined;
}

interface Forecast extends DryRunResult {
  moves: NewGradeMove[];
  /**
   * Warnings and cautions (reasons to ask for confirmation) about effects other than the changed
   * grades in `moves`.
   */
  sideEffects: Required<WarningsAndCautions>;
}

export function makeGradeChange(
  call: GradeChangeCall,
  handler: RouteHandler,
): Promise<WithEffects> {
  return store.withGradesLock(call.db, async () => {
    const { response, change, moves, sideEffects } = await forecast(call, handler);
    const cautions = [...(response.cautions ?? []), ...sideEffects.cautions];
    const effects = effectsOf(moves, change?.assignment, cautions);
    const overwriteWarnings = change
      ? await warningsAboutReplacing(call.db, call.caller, change)
      : [];
    const withEffects = (handlerResponse: WarningsAndCautions, applied: boolean): WithEffects => ({
      ...handlerResponse,
      warnings: [
        ...overwriteWarnings,
        ...(handlerResponse.warnings ?? []),
        ...sideEffects.warnings,
      ],
      effects: { ...effects, applied },
    });

    const { dryRun, ask, accept } = call.query;
    // With `ask`, a change that has cautions (reasons to confirm it) is not applied until the
    // client sends `cautionsId` back in `accept`.
    const needsConfirmation = ask && effects.cautions.length > 0 && accept !== effects.cautionsId;
    if (dryRun || needsConfirmation) {
      call.reply.code(200);
      return withEffects(response, false);
    }
    const committedResponse = await handler({ ...call, record: recorderWithMoves(call, moves) });
    return withEffects(committedResponse as WarningsAndCautions, true);
  });
}

async function forecast(call: GradeChangeCall, handler: RouteHandler): Promise<Forecast> {
  async function dryRunHandler(db: Database): Promise<DryRunResult> {
    let change: AuditedEdit | undefined;
    const record: RecordChanges = async (trx, changes) => {
      await refuseIfStale(trx, call.request, changes);
      change = changes.at(-1);
      return [];
    };
    // Receipts are not signed in a dry run, or a preview would provide proof of a turn-in that was
    // never stored.
    const signer = { ...call.signer, sign: () => "" };
    const response = await handler({ ...call, db, record, signer, enqueue: () => undefined });
    return { response: response as WarningsAndCautions, change };
  }

  const { result, before, after } = await store.performDryRun(call.db, dryRunHandler, (trx) =>
    readGradeInputsFor(trx, call.params.login),
  );
  const inputsBeforeAndAfter = pairGradeInputs(before, after);
  const cautions = cautionsAboutEndedExtensions(inputsBeforeAndAfter, call.now().toISOString());
  const warnings = [
    ...cautions,
    ...warningsAboutPercentages(inputsBeforeAndAfter),
    ...warningsAboutUnscaledOverrides(inputsBeforeAndAfter),
  ];
  return {
    ...result,
    moves: await listMoves(inputsBeforeAndAfter),
    sideEffects: { cautions, warnings },
  };
}

function effectsOf(
  moves: NewGradeMove[],
  changedAssignment: string | undefined,
  otherCautions: string[],
): Omit<Effects, "applied"> {
  const { cautions: aboutMoves, flaggedChanges } = cautionsAbout(moves, changedAssignment);
  const cautions = [...otherCautions, ...aboutMoves];
  const hash = createHash("sha256").update(JSON.stringify([cautions, flaggedChanges]));
  return { moves, cautions, cautionsId: hash.digest("hex").slice(0, 16) };
}

/**
 * Returns a recorder that also stores `moves` with the last audit entry, which is that of the
 * requested change.
 */
function recorderWithMoves({ record, now }: GradeChangeCall, moves: NewGradeMove[]): RecordChanges {
  return async (trx, changes) => {
    const ids = await record(trx, changes);
    if (ids.length > 0) await store.recordGradeChanges(trx, Math.max(...ids), moves, now());
    return ids;
  };
}
