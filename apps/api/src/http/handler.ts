/** The type of a route's handler, which follows from its line in the table of routes. */
import type { ResponseOf, Route, RouteName, Routes } from "#protocol";
import type { StoredPerson, TokenHolder } from "#store";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { Readable } from "node:stream";
import type { z } from "zod";
import type { Gate } from "../access/gate.ts";
import type { Services } from "../services.ts";
import type { Upload } from "./upload.ts";

type Part<R, Key extends string> =
  R extends Record<Key, infer Schema extends z.ZodType> ? Record<Key, z.output<Schema>> : unknown;

export interface Exchange extends Services {
  request: FastifyRequest;
  reply: FastifyReply;
  gate: Gate;
}

export interface Admitted {
  caller: StoredPerson;
  credential: TokenHolder;
}

export interface Download {
  name: string;
  content: Buffer | Readable;
}

type Call<R extends Route> = Exchange &
  Part<R, "params"> &
  Part<R, "query"> &
  Part<R, "body"> &
  (R extends { roles: "public" } ? unknown : Admitted) &
  (R extends { upload: true } ? { upload: Upload } : unknown);

type Answer<R extends Route> = R["response"] extends "file" ? Download : ResponseOf<R>;

export type Handlers = {
  [Name in RouteName]: (
    call: Call<Routes[Name]>,
  ) => Answer<Routes[Name]> | Promise<Answer<Routes[Name]>>;
};
