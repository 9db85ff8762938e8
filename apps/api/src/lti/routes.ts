/**
 * The LTI routes, which the course site (LTI's "platform") and its users' browsers call. They
 * respond with simple HTML pages outside the dashboard, which may be shown in a frame.
 */
import type { FastifyInstance } from "fastify";
import { sendPlainPage } from "../http/plain-page.ts";
import { Refusal } from "../refusal.ts";
import type { Services } from "../services.ts";
import { PATHS } from "./addresses.ts";
import { PlatformError } from "./http.ts";
import { publicKeys } from "./key.ts";
import { beginLaunch, finishLaunch } from "./launch.ts";
import { CLOSE_SCRIPT, CLOSE_SCRIPT_PATH, register } from "./registration.ts";
import { BadLaunch } from "./verify-launch.ts";

/**
 * This Content-Security-Policy lets other sites show the pages in a frame. That is safe from
 * clickjacking, because none of these pages acts for the person who is signed in.
 */
const FRAMED_POLICY = "default-src 'self'; img-src data:; object-src 'none'; base-uri 'none'";

export async function addLtiRoutes(root: FastifyInstance, services: Services): Promise<void> {
  await root.register((app, _, done) => {
    app.addContentTypeParser<string>(
      "application/x-www-form-urlencoded",
      { parseAs: "string" },
      (_, text, parsed) => {
        parsed(null, Object.fromEntries(new URLSearchParams(text)));
      },
    );
    app.addHook("onRequest", (_, reply, next) => {
      for (const name of ["x-frame-options", "cross-origin-opener-policy"])
        reply.raw.removeHeader(name);
      reply.header("content-security-policy", FRAMED_POLICY);
      next();
    });
    app.setErrorHandler((error, request, reply) => {
      if (error instanceof BadLaunch) {
        request.log.warn({ reason: error.message }, "launch refused");
        const paragraphs = [
          error.message,
          "Open the link in the course site again. If that fails too, tell the course's staff.",
        ];
        return sendPlainPage(reply, 400, {
          title: "Umix Grader could not sign you in from the course site",
          paragraphs,
        });
      }
      if (!(error instanceof Refusal || error instanceof PlatformError)) throw error;
      const status = error instanceof PlatformError ? 502 : error.code === "forbidden" ? 403 : 400;
      return sendPlainPage(reply, status, {
        title: "The request from the course site failed",
        paragraphs: [error.message],
      });
    });

    app.route({
      method: ["GET", "POST"],
      url: PATHS.login,
      handler: (request, reply) => beginLaunch(services, request, reply),
    });
    for (const path of [PATHS.launch, PATHS.pick])
      app.post(path, (request, reply) => finishLaunch(services, request, reply));
    app.get(PATHS.jwks, () => publicKeys(services.db));
    app.get(PATHS.register, (request, reply) => register(services, request, reply));
    app.get(CLOSE_SCRIPT_PATH, (_, reply) => reply.type("text/javascript").send(CLOSE_SCRIPT));
    done();
  });
}
