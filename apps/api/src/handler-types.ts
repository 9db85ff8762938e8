/** The type of a route's handler, which is derived from the route's description in #protocol. */
import type { Route, RouteName, Routes } from "#protocol";
import type { StoredPerson, StoredCredential } from "#store";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { Readable } from "node:stream";
import type { z } from "zod";
import type { Authenticator } from "./access/authenticator.ts";
import type { RecordChanges } from "./audit/record.ts";
import type { Upload } from "./http/upload.ts";
import type { Services } from "./services.ts";

/** The parsed `params`, `query` or `body` of a request, if the route has a schema for it. */
type ParsedInput<R, Key extends string> =
  R extends Record<Key, infer Schema extends z.ZodType> ? Record<Key, z.output<Schema>> : unknown;

export interface RequestContext extends Services {
  request: FastifyRequest;
  reply: FastifyReply;
  /** Checks tokens, sessions and roles. */
  authenticator: Authenticator;
}

export interface CallerContext {
  caller: StoredPerson;
  /** The token or session with which the caller was authenticated. */
  credential: StoredCredential;
  /**
   * Writes the audit entries of the caller's change. It throws if the stored value has changed
   * since the caller loaded it.
   */
  record: RecordChanges;
}

export interface Download {
  name: string;
  content: Buffer | Readable;
}

type HandlerContext<R extends Route> = RequestContext &
  ParsedInput<R, "params"> &
  ParsedInput<R, "query"> &
  ParsedInput<R, "body"> &
  (R extends { roles: "public" } ? unknown : CallerContext) &
  (R extends { upload: true } ? { upload: Upload } : unknown);

/** What the handler of a route with `canChangeGrades` may add to its response. */
export interface WarningsAndCautions {
  /** Messages that are shown to staff, and need no confirmation. */
  warnings?: string[];
  /**
   * The handler's reasons to ask staff for confirmation before the change is made.
   * `makeGradeChange` adds further reasons, such as that a grade would fall.
   */
  cautions?: string[];
}

type HandlerResponse<R extends Route> = R["response"] extends z.ZodType
  ? z.output<R["response"]> & (R extends { canChangeGrades: true } ? WarningsAndCautions : unknown)
  : Download;

export type Handlers = {
  [Name in RouteName]: (
    call: HandlerContext<Routes[Name]>,
  ) => HandlerResponse<Routes[Name]> | Promise<HandlerResponse<Routes[Name]>>;
};
