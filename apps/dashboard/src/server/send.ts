/**
 * Every change that a page makes goes through `Send`, which asks for confirmation and shows the
 * result.
 */
import {
  ApiError,
  routes,
  type ApiRequest,
  type ApiResponse,
  type Client,
  type ChangedGrade,
  type Route,
  type WithEffects,
} from "#protocol";
import { client, type MutatingRouteName } from "./client.ts";
import { SUCCESS_MESSAGES } from "./success-messages.ts";

/**
 * A client with a method for each route that changes data. Each call shows its result to the user,
 * so the calling page need not.
 */
export type Send = Pick<Client, MutatingRouteName>;

/** What the user is shown after a change: a success message, warnings and the changed grades. */
export interface ChangeResult {
  message: string;
  warnings: string[];
  moves: ChangedGrade[];
}

/** What the person is asked before a change goes ahead. */
export interface Confirmation {
  title: string;
  reasons: string[];
  moves: ChangedGrade[];
  agreeLabel: string;
}

interface SendContext {
  /** This is called with the result of each change that the server has made. */
  report: (result: ChangeResult) => void;
  /** This asks the user to confirm a change, and throws if they decline. */
  confirm: (question: Confirmation) => Promise<void>;
  /**
   * The value that the form edits, as the user saw it before editing. The server refuses the change
   * if the stored value is now different.
   */
  seen: unknown;
}

interface AnyRequest {
  query?: { dryRun?: unknown; ask?: unknown; accept?: string };
  body?: { dryRun?: unknown };
  seen?: unknown;
}

type Call = (request: AnyRequest) => Promise<Partial<WithEffects>>;

const isDryRun = ({ query, body }: AnyRequest): boolean =>
  query?.dryRun === true || body?.dryRun === true;

export function confirmationOf(effects: {
  cautions: string[];
  moves: ChangedGrade[];
}): Confirmation {
  const { cautions: reasons, moves } = effects;
  return { title: "Make this change?", reasons, moves, agreeLabel: "Go ahead" };
}

/**
 * Wraps a call so that the user confirms a change that lowers grades or alters published ones. The
 * server does not apply the change until the user has accepted its current effects.
 */
function withGradeConfirmation(call: Call, { confirm }: SendContext): Call {
  return async (request) => {
    const query = { ask: true, ...request.query };
    let response = await call({ ...request, query });
    while (response.effects?.applied === false) {
      const { moves, cautions } = response.effects;
      const reasons = new Set([...cautions, ...(response.warnings ?? [])]);
      await confirm(confirmationOf({ moves, cautions: [...reasons] }));
      response = await call({
        ...request,
        query: { ...query, accept: response.effects.cautionsId },
      });
    }
    return response;
  };
}

/**
 * Wraps a call so that, if someone else has changed the value since the user saw it, the user is
 * asked whether to replace it.
 */
function withOverwriteConfirmation(call: Call, { confirm, seen }: SendContext): Call {
  return async (request) => {
    try {
      return await call({ ...request, seen });
    } catch (error) {
      if (!(error instanceof ApiError) || error.code !== "stale") throw error;
      const reasons = [error.message, ...error.details];
      await confirm({
        title: "Overwrite someone else's change?",
        reasons,
        moves: [],
        agreeLabel: "Replace it",
      });
      return call(request);
    }
  };
}

/** Sends one change, asks the user for any confirmation that it needs, and reports the result. */
async function sendChange<Name extends MutatingRouteName>(
  name: Name,
  request: ApiRequest<Name>,
  context: SendContext,
): Promise<unknown> {
  const callWithoutConfirmation = client[name] as unknown as Call;
  // A page that asks for a dry run shows the response itself, as a preview.
  if (isDryRun(request)) return callWithoutConfirmation(request);

  const route: Route = routes[name];
  const call = withOverwriteConfirmation(
    route.canChangeGrades
      ? withGradeConfirmation(callWithoutConfirmation, context)
      : callWithoutConfirmation,
    context,
  );
  const response = await call(request);
  context.report({
    message: SUCCESS_MESSAGES[name](response as ApiResponse<Name>, request),
    warnings: response.warnings ?? [],
    moves: response.effects?.moves ?? [],
  });
  return response;
}

export function createSend(context: SendContext): Send {
  const methods = (Object.keys(SUCCESS_MESSAGES) as MutatingRouteName[]).map((name) => [
    name,
    (request: ApiRequest<MutatingRouteName> = {}) => sendChange(name, request, context),
  ]);
  return Object.fromEntries(methods) as Send;
}
