/**
 * Registers the table of routes. Unless a route is public, its handler runs only after `authenticator` has
 * checked the caller's token and role.
 */
import { API_PREFIX, checkInput, withGradeChangeFields, routes, type RouteName } from "#protocol";
import type { StoredCredential } from "#store";
import multipart from "@fastify/multipart";
import { encodeExtended, format } from "content-disposition";
import { errorCodes, type FastifyInstance, type FastifyReply, type FastifyRequest } from "fastify";
import type { z } from "zod";
import type { Authenticator } from "../access/authenticator.ts";
import { createRecorder } from "../audit/record.ts";
import { makeGradeChange, type GradeChangeCall } from "../changes/grade-change.ts";
import type { Download, Handlers } from "../handler-types.ts";
import { registerJsonParser } from "../http/json-body.ts";
import { readUpload, type Upload } from "../http/upload.ts";
import { Refusal } from "../refusal.ts";
import type { ApiLimits, Services } from "../services.ts";
import { CLASS_WIDE_ROUTES, type ClassWideQueryThread } from "./class-wide-queries.ts";

declare module "fastify" {
  interface FastifyRequest {
    credential: StoredCredential | undefined;
    upload: Upload | undefined;
  }
  interface FastifyContextConfig {
    name?: RouteName;
  }
}

interface Wiring {
  services: Services;
  handlers: Handlers;
  authenticator: Authenticator;
  /** The worker thread that serves the routes which read every student's data, if there is one. */
  classWideQueryThread: ClassWideQueryThread | undefined;
}

const MAX_VALIDATION_ERRORS = 20;
const MAX_GRADER_BODY_BYTES = 16 * 2 ** 20;
const MAX_KNOWN_SOLUTIONS_BODY_BYTES = 16 * 2 ** 20;

/**
 * The largest body of a request that saves a draft. JSON can escape one byte as six, and the other
 * fields are short.
 */
const draftBodyBytes = ({ draftBytes }: ApiLimits): number => 6 * draftBytes + 1024;

export async function addRoutes(app: FastifyInstance, wiring: Wiring): Promise<void> {
  await app.register(multipart);
  app.setValidatorCompiler<z.ZodType>(
    ({ schema }) =>
      (input) =>
        validate(schema, input),
  );
  // Each response is parsed by its schema, which drops any field that the schema does not name, so
  // none can leak.
  app.setSerializerCompiler<z.ZodType>(
    ({ schema }) =>
      (data) =>
        JSON.stringify(schema.parse(data)),
  );
  registerJsonParser(app);
  app.decorateRequest("credential");
  app.decorateRequest("upload");
  for (const name of Object.keys(routes) as RouteName[]) addRoute(app, name, wiring);
}

function validate(schema: z.ZodType, input: unknown): { value: unknown } | { error: Refusal } {
  const { data, problems } = checkInput(schema, input);
  if (problems === undefined) return { value: data };
  const reportedProblems = problems.slice(0, MAX_VALIDATION_ERRORS);
  const [message = "", ...details] = reportedProblems.map(({ sentence }) => sentence);
  const fields = reportedProblems.map(({ field }) => field).filter((field) => field !== "");
  return { error: new Refusal("invalid", message, { details, fields }) };
}

function addRoute(app: FastifyInstance, name: RouteName, wiring: Wiring): void {
  const { services, handlers, authenticator, classWideQueryThread } = wiring;
  const route = withGradeChangeFields(routes[name]);
  const { params, query, body, response } = route;
  const handle = handlers[name] as (call: object) => unknown;

  async function authorize(request: FastifyRequest): Promise<void> {
    if (route.roles !== "public")
      request.credential = await authenticator.authorize(request, route);
  }

  /**
   * Reads the upload while the token is being checked. The time of receipt is taken when the last
   * byte arrives, so a slow database cannot make a turn-in late.
   */
  async function authorizeWithUpload(request: FastifyRequest): Promise<void> {
    const reading = readUpload(request, name === "importRoster" ? "roster" : "kernel", services);
    // This prevents an unhandled rejection meanwhile. Any error is thrown by `await reading` below.
    reading.catch(() => undefined);
    await authorize(request);
    request.upload = await reading;
  }

  app.route({
    method: route.method,
    url: API_PREFIX + route.path,
    config: { name },
    schema: {
      ...(params && { params }),
      ...(query && { querystring: query }),
      ...(body && { body }),
      ...(response !== "file" && { response: { 200: response, 201: response } }),
    },
    ...(name === "publishGrader" && { bodyLimit: MAX_GRADER_BODY_BYTES }),
    ...(name === "setKnownSolutions" && { bodyLimit: MAX_KNOWN_SOLUTIONS_BODY_BYTES }),
    ...(name === "saveDraft" && { bodyLimit: draftBodyBytes(services.limits) }),
    onRequest: route.upload ? [] : [authorize],
    preValidation: [
      route.upload ? authorizeWithUpload : refuseForm,
      ...(body ? [defaultToEmptyBody] : []),
    ],
    handler: async (request, reply) => {
      if (route.creates) reply.code(201);
      const { params, query, body, upload, credential } = request;
      if (classWideQueryThread && CLASS_WIDE_ROUTES.has(name)) {
        reply.type("application/json; charset=utf-8");
        return classWideQueryThread.handle({ name, params, query, now: services.now() });
      }
      const given = { params, query, body, upload, credential, caller: credential?.person };
      const record = credential && createRecorder(credential.person, request);
      const call = { ...services, ...given, record, request, reply, authenticator };
      if (route.canChangeGrades) return makeGradeChange(call as GradeChangeCall, handle);
      const result = await handle(call);
      return response === "file" ? asAttachment(result as Download, reply) : result;
    },
  });
}

/**
 * Refuses a form on a route that takes no file. The multipart plugin accepts forms on every route,
 * and the handler would see an empty body.
 */
function refuseForm(request: FastifyRequest, _: FastifyReply, done: (error?: Error) => void): void {
  done(request.isMultipart() ? new errorCodes.FST_ERR_CTP_INVALID_MEDIA_TYPE() : undefined);
}

function defaultToEmptyBody(request: FastifyRequest, _: FastifyReply, done: () => void): void {
  request.body ??= {};
  done();
}

function asAttachment({ name, content }: Download, reply: FastifyReply): Download["content"] {
  // Earlier releases of the students' command-line tool read only `filename*`, so it is sent even
  // for a name in ASCII.
  const parameters = { filename: name.replace(/[^\w.-]/g, "_"), "filename*": encodeExtended(name) };
  reply.type("application/octet-stream");
  reply.header("content-disposition", format({ type: "attachment", parameters }));
  return content;
}
