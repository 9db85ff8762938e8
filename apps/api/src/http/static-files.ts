/**
 * Serves the dashboard and the students' command-line tools. Neither contains any course data, so
 * both are public.
 */
import { installedPath } from "#installation";
import staticFiles from "@fastify/static";
import type { FastifyInstance } from "fastify";
import { Refusal } from "../refusal.ts";
import { addEngineFiles } from "./engine-files.ts";

const DASHBOARD = installedPath("dist", "dashboard");

/** An unknown path under one of these prefixes gets 404, and not the dashboard's page. */
const NOT_A_PAGE = /^\/(api|assets|engine|kit|metrics)([/?]|$)/;

export async function addStaticFiles(app: FastifyInstance): Promise<void> {
  await app.register(staticFiles, {
    root: DASHBOARD,
    cacheControl: false,
    preCompressed: true,
    setHeaders: (reply) => {
      // An asset can be cached for ever, because its name holds the hash of its content.
      const isAsset = reply.request.url.startsWith("/assets/");
      reply.header("cache-control", isAsset ? "public, max-age=31536000, immutable" : "no-cache");
    },
  });

  app.get("/kit/umix-student.tgz", (_, reply) =>
    reply.sendFile("umix-student.tgz", installedPath("dist")),
  );

  addEngineFiles(app);

  app.setNotFoundHandler(({ method, url, headers }, reply) => {
    // A dot in the path does not prove that a file is wanted, since a page's path can end in a
    // login such as ada.lovelace.
    const wantsPage = headers.accept?.includes("text/html") === true || !url.includes(".");
    const isRead = method === "GET" || method === "HEAD";
    if (isRead && wantsPage && !NOT_A_PAGE.test(url)) return reply.sendFile("index.html");
    throw new Refusal(
      "not-found",
      "This URL does not exist. The API's routes are listed at /api/v1/openapi.json.",
    );
  });
}
