import { installedVersion } from "#installation";
import {
  API_PREFIX,
  withGradeChangeFields,
  errorSchema,
  routes,
  type Route,
  type RouteName,
} from "#protocol";
import swagger from "@fastify/swagger";
import type { FastifyInstance, FastifySchema } from "fastify";
import { jsonSchemaTransform } from "fastify-type-provider-zod";
import * as z from "zod";
import { SESSION_COOKIE } from "../access/session-cookie.ts";

const uploadSchema = z.object({ file: z.file() });
const downloadSchema = { content: { "application/octet-stream": { schema: z.file() } } };
const turnInHeadersSchema = z.object({ "Idempotency-Key": z.string().max(255).optional() });

function describeAccess({ roles, rolesForSelf }: Route): string {
  if (roles === "public") return "Open to anyone.";
  const listed = `Roles: ${roles.join(", ")}.`;
  return rolesForSelf
    ? `${listed} Any signed-in user may also call this route for their own login (username).`
    : listed;
}

function documentationOf(name: RouteName): FastifySchema {
  const route = withGradeChangeFields(routes[name]);
  const responseSchema = route.response === "file" ? downloadSchema : route.response;
  return {
    operationId: name,
    summary: route.summary,
    description: describeAccess(route),
    security: route.roles === "public" ? [] : [{ token: [] }, { session: [] }],
    ...(route.upload && { consumes: ["multipart/form-data"], body: uploadSchema }),
    ...(route.upload && route.creates && { headers: turnInHeadersSchema }),
    response: {
      200: responseSchema,
      ...(route.creates && { 201: responseSchema }),
      default: errorSchema,
    },
  };
}

/** The OpenAPI document covers only the routes that are added after this call. */
export async function addOpenApi(app: FastifyInstance): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: "3.1.0",
      info: { title: "Umix Grader", version: installedVersion() },
      components: {
        securitySchemes: {
          token: { type: "http", scheme: "bearer" },
          session: { type: "apiKey", in: "cookie", name: SESSION_COOKIE },
        },
      },
    },
    transform: (document) => {
      const name = document.route.config?.name;
      if (name === undefined) return { schema: { hide: true }, url: document.url };
      const schema = { ...document.schema, ...documentationOf(name) };
      return jsonSchemaTransform({ ...document, schema });
    },
  });
  app.get(`${API_PREFIX}/openapi.json`, () => app.swagger());
}
