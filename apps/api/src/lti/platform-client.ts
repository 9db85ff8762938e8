/**
 * A client for the roster and grade book services of an LTI platform, such as Canvas or Moodle. A
 * line item is LTI's name for a column of the grade book.
 */
import { secureUrlSchema, type Assignment, type Platform } from "#protocol";
import type { Database } from "#store";
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { LINE_ITEMS_READ_SCOPE, SCOPES, resourceIdOf } from "./addresses.ts";
import { retryDelayMs } from "./back-off.ts";
import {
  PlatformError,
  fetchFromPlatform,
  parseResponse,
  requireSameOrigin,
  type PlatformResponse,
} from "./http.ts";
import { sign } from "./key.ts";
import { memberSchema, type SiteMember } from "./people.ts";

const MAX_PAGES = 2000;
const MAX_THROTTLE_RETRIES = 5;
const FIRST_BACK_OFF_MS = 1000;
const MEDIA_TYPE_PREFIX = "application/vnd.ims.";

/** Moodle sends some ids as numbers. */
const idSchema = z.union([z.string(), z.int().transform(String)]);

const lineItemSchema = z.object({
  id: secureUrlSchema,
  resourceId: idSchema.nullish(),
  /** This is present if the column belongs to an LTI resource link, which launches this tool. */
  resourceLinkId: idSchema.nullish(),
  scoreMaximum: z.coerce.number().nullish(),
});
export type LineItem = z.infer<typeof lineItemSchema>;

export function newLineItemOf({ name, title, maxScore }: Assignment): {
  label: string;
  scoreMaximum: number;
  resourceId: string;
} {
  return { label: `${name}: ${title}`, scoreMaximum: maxScore, resourceId: resourceIdOf(name) };
}

const resultSchema = z.object({
  userId: idSchema,
  resultScore: z.coerce.number().nullish(),
  resultMaximum: z.coerce.number().nullish(),
  comment: z.string().nullish(),
});
export type Result = z.infer<typeof resultSchema>;

/**
 * Appends `part` to the URL's path. The URL of a line item in Moodle has a query, which must stay
 * at the end.
 */
function withPathSegment(lineItem: string, part: string): string {
  const url = new URL(lineItem);
  url.pathname = `${url.pathname.replace(/\/$/, "")}/${part}`;
  return url.href;
}

function withQuery(address: string, query: Record<string, string>): string {
  const url = new URL(address);
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
  return url.href;
}

function nextPageOf({ headers }: PlatformResponse): string | undefined {
  return /<([^<>]*)>[^<]*?rel=[\s"'\\]*next\b/.exec(headers.get("link") ?? "")?.[1];
}

/**
 * A client caches its access tokens, so use one client for a whole roster sync, or for sending all
 * of an assignment's grades.
 */
export class PlatformClient {
  readonly #db: Database;
  readonly #platform: Platform;
  readonly #tokens = new Map<string, string>();
  readonly #shutdownSignal: AbortSignal | undefined;

  /**
   * Background work passes `shutdownSignal`. The client then waits and retries when it is
   * throttled, until that signal aborts.
   */
  constructor(db: Database, platform: Platform, shutdownSignal?: AbortSignal) {
    this.#shutdownSignal = shutdownSignal;
    this.#db = db;
    this.#platform = platform;
  }

  /** Returns every member of the course. Throws if any page of the list cannot be read. */
  async members(url: string, contextId: string): Promise<SiteMember[]> {
    const page = z
      .object({
        context: z.object({ id: idSchema.pipe(z.literal(contextId)) }).optional(),
        members: z.array(memberSchema),
      })
      .transform(({ members }) => members);
    return this.#list(SCOPES.members, url, "lti-nrps.v2.membershipcontainer", page);
  }

  /**
   * Returns the line items that belong to this tool, or undefined if there is no URL or the
   * requests fail.
   */
  async columns(url: string | null): Promise<LineItem[] | undefined> {
    if (url === null) return undefined;
    // A tool that may send grades but not make columns is granted only the read-only scope.
    for (const scope of [SCOPES.lineItems, LINE_ITEMS_READ_SCOPE]) {
      try {
        return await this.#lineItems(scope, url);
      } catch (error) {
        if (!(error instanceof PlatformError)) throw error;
      }
    }
    return undefined;
  }

  /**
   * Looks for the column before making it, because neither Canvas nor Moodle refuses a duplicate.
   */
  async findOrMakeColumn(url: string, assignment: Assignment): Promise<string> {
    const item = newLineItemOf(assignment);
    const found = await this.#lineItems(
      SCOPES.lineItems,
      withQuery(url, { resource_id: item.resourceId }),
    );
    const { id } =
      found.find(({ resourceId }) => resourceId === item.resourceId) ??
      parseResponse(
        await this.#send(SCOPES.lineItems, url, "lis.v2.lineitem", item),
        lineItemSchema,
      );
    return requireSameOrigin(id, url);
  }

  results(column: string, query: Record<string, string>): Promise<Result[]> {
    const url = withQuery(withPathSegment(column, "results"), query);
    return this.#list(SCOPES.results, url, "lis.v2.resultcontainer", z.array(resultSchema));
  }

  async postScore(column: string, score: object): Promise<void> {
    await this.#send(SCOPES.scores, withPathSegment(column, "scores"), "lis.v1.score", score);
  }

  #lineItems(scope: string, url: string): Promise<LineItem[]> {
    return this.#list(scope, url, "lis.v2.lineitemcontainer", z.array(lineItemSchema));
  }

  async #list<Item>(
    scope: string,
    first: string,
    type: string,
    schema: z.ZodType<Item[]>,
  ): Promise<Item[]> {
    const pages = new Map<string, Item[]>();
    for (let url: string | undefined = first; url !== undefined;) {
      if (pages.has(url) || pages.size === MAX_PAGES)
        throw new PlatformError(
          "The course site sent a list that repeats a page or has too many pages, so it could not be read. If this happens again, tell the site's administrator.",
        );
      const response = await this.#send(scope, url, type);
      pages.set(url, parseResponse(response, schema));
      const next = nextPageOf(response);
      url = next && requireSameOrigin(next, first);
    }
    return [...pages.values()].flat();
  }

  async #send(scope: string, url: string, type: string, body?: object): Promise<PlatformResponse> {
    const signal = this.#shutdownSignal;
    for (let tries = 0; ; tries++) {
      try {
        return await this.#sendWithToken(scope, url, type, body);
      } catch (error) {
        const isThrottled = error instanceof PlatformError && error.isThrottled;
        if (!isThrottled || signal === undefined || tries === MAX_THROTTLE_RETRIES) throw error;
        await sleep(retryDelayMs(FIRST_BACK_OFF_MS, tries), undefined, { signal });
      }
    }
  }

  async #sendWithToken(
    scope: string,
    url: string,
    type: string,
    body?: object,
  ): Promise<PlatformResponse> {
    const wasTokenCached = this.#tokens.has(scope);
    const headers = {
      authorization: `Bearer ${await this.#token(scope)}`,
      [body ? "content-type" : "accept"]: `${MEDIA_TYPE_PREFIX}${type}+json`,
    };
    try {
      return await fetchFromPlatform(url, {
        headers,
        ...(body && { method: "POST", body: JSON.stringify(body) }),
      });
    } catch (error) {
      if (!(error instanceof PlatformError && error.status === 401 && wasTokenCached)) throw error;
      this.#tokens.delete(scope);
      return this.#sendWithToken(scope, url, type, body);
    }
  }

  /**
   * Returns an access token for one scope. Scopes are requested singly, because Canvas refuses the
   * whole request if one of them is not granted.
   */
  async #token(scope: string): Promise<string> {
    const cached = this.#tokens.get(scope);
    if (cached !== undefined) return cached;
    const { clientId, tokenUrl } = this.#platform;
    const body = new URLSearchParams({
      grant_type: "client_credentials",
      client_assertion_type: "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
      client_assertion: await sign(this.#db, {
        iss: clientId,
        sub: clientId,
        aud: tokenUrl,
        jti: randomUUID(),
      }),
      scope,
    });
    const response = await fetchFromPlatform(tokenUrl, { method: "POST", body }).catch(
      ({ message }: Error) => {
        throw new AccessTokenError(
          `Umix Grader could not get an access token from the course site for the LTI scope "${scope.split("/").at(-1)}". ${message}`,
        );
      },
    );
    const { access_token } = parseResponse(
      response,
      z.object({ access_token: z.string().regex(/^[!-~]+$/) }),
    );
    this.#tokens.set(scope, access_token);
    return access_token;
  }
}

/** The platform gave no access token, so the request would fail for every student. */
export class AccessTokenError extends PlatformError {}
