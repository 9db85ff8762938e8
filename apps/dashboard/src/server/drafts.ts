import { ApiError } from "#protocol";
import { DraftRefused, type DraftStore } from "../workbench/drafts/store.ts";
import { client } from "./client.ts";
import { handleUnauthenticatedError } from "./queries.ts";

/**
 * The time-out is short, because a hanging request delays the later ones, and a retry is harmless.
 */
const TIMEOUT_MS = 20_000;

/** A request that got one of these statuses is not retried, as it would get the same response. */
const NON_RETRYABLE_STATUSES = [400, 403, 404, 413, 422];

function rethrow(error: Error): never {
  handleUnauthenticatedError(error);
  const isNonRetryable = error instanceof ApiError && NON_RETRYABLE_STATUSES.includes(error.status);
  throw isNonRetryable ? new DraftRefused([error.message, ...error.details].join(" ")) : error;
}

/** Returns the store that keeps the signed-in person's drafts of one assignment on the server. */
export function serverStore(assignment: string): DraftStore {
  return {
    async list() {
      const request = { params: { assignment }, signal: AbortSignal.timeout(TIMEOUT_MS) };
      const { drafts } = await client.listDrafts(request).catch(rethrow);
      return drafts;
    },
    save(name, text, baseRevision) {
      const request = { params: { assignment, name }, signal: AbortSignal.timeout(TIMEOUT_MS) };
      return client.saveDraft({ ...request, body: { text, baseRevision } }).catch(rethrow);
    },
  };
}
