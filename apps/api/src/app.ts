import type { GradingQueue } from "#queue";
import { readCourseSecret, readReceiptKey, type Database } from "#store";
import Fastify, { LogController, type FastifyBaseLogger, type FastifyInstance } from "fastify";
import { randomUUID } from "node:crypto";
import { addCampusRoutes } from "./access/campus-routes.ts";
import { createAuthenticator } from "./access/authenticator.ts";
import type { CampusSettings } from "./accounts/campus-provider.ts";
import { CampusOidcClient } from "./accounts/campus.ts";
import { handlers } from "./handlers/index.ts";
import { sendErrorResponse } from "./http/errors.ts";
import { addDefaultResponseHeaders } from "./http/headers.ts";
import { addHealthRoutes } from "./http/health.ts";
import { addPlainPageStyle } from "./http/plain-page.ts";
import { logRequest, serializers } from "./http/request-log.ts";
import { addStaticFiles } from "./http/static-files.ts";
import { createReceiptSigner } from "./keys/receipt-signer.ts";
import { createSealer } from "./keys/seal.ts";
import { scheduleSyncAfterChange } from "./lti/grade-sync.ts";
import { addLtiRoutes } from "./lti/routes.ts";
import type { ClassWideQueryThread } from "./routing/class-wide-queries.ts";
import { addOpenApi } from "./routing/openapi.ts";
import { addRoutes } from "./routing/routes.ts";
import { DEFAULT_LIMITS, type ApiLimits, type Services } from "./services.ts";

export interface AppOptions {
  /** The database must be migrated, and its course must be set up. */
  db: Database;
  queue: Pick<GradingQueue, "add">;
  log: FastifyBaseLogger;
  /**
   * The worker thread that serves the routes which read every student's data. If it is absent,
   * those routes run on the event loop.
   */
  classWideQueryThread?: ClassWideQueryThread;
  /** The proxies whose X-Forwarded-* headers are trusted: all, or these addresses and ranges. */
  trustProxy?: boolean | string;
  /** The origin at which people reach this server. */
  publicUrl?: string;
  /**
   * The settings for single sign-on through the campus's OpenID Connect provider. They take effect
   * only with `publicUrl`.
   */
  campus?: CampusSettings;
  limits?: Partial<ApiLimits>;
  /** True if the workers search for the line of a student's code that caused a test to fail. */
  isCauseSearchEnabled?: boolean;
  now?: () => Date;
}

/**
 * The time limit for receiving a request. It is long enough to upload the largest roster on a slow
 * connection.
 */
const REQUEST_TIMEOUT_MS = 300_000;

/** Returns an app that does not listen yet. Closing it leaves the database and the queue open. */
export async function buildApp(options: AppOptions): Promise<FastifyInstance> {
  const { db, queue, log, publicUrl, trustProxy = false, now = () => new Date() } = options;
  const services: Services = {
    db,
    signer: createReceiptSigner(await readReceiptKey(db)),
    sealer: createSealer(await readCourseSecret(db), now),
    publicUrl,
    campus: options.campus && new CampusOidcClient(options.campus),
    limits: limitsOf(options.limits ?? {}),
    isCauseSearchEnabled: options.isCauseSearchEnabled ?? false,
    now,
    enqueue: (gradings) => {
      void queue.add(
        gradings.map(({ id, inForce, turn }) => ({
          gradingId: id,
          lane: inForce ? "live" : "regrade",
          turn,
        })),
      );
    },
  };

  const app = Fastify({
    loggerInstance: log.child({}, { serializers }),
    logController: new LogController({
      disableRequestLogging: true,
      requestIdLogLabel: "requestId",
    }),
    genReqId: () => randomUUID(),
    trustProxy,
    requestTimeout: REQUEST_TIMEOUT_MS,
    // During shutdown, a turn-in on a connection that is still open is accepted as usual.
    return503OnClosing: false,
    routerOptions: { maxParamLength: 1000, ignoreTrailingSlash: true },
    frameworkErrors: sendErrorResponse,
  });
  app.setErrorHandler(sendErrorResponse);
  app.addHook("onResponse", logRequest);
  if (publicUrl !== undefined)
    app.addHook("onResponse", (request, reply) => scheduleSyncAfterChange(db, request, reply));
  await addDefaultResponseHeaders(app);
  await addOpenApi(app);
  addHealthRoutes(app, db);
  const authenticator = await createAuthenticator(app, services);
  await addRoutes(app, {
    services,
    handlers,
    authenticator,
    classWideQueryThread: options.classWideQueryThread,
  });
  addCampusRoutes(app, services);
  await addLtiRoutes(app, services);
  addPlainPageStyle(app);
  await addStaticFiles(app);
  return app;
}

function limitsOf(given: Partial<ApiLimits>): ApiLimits {
  const set = Object.entries(given).filter(([, limit]) => limit !== undefined);
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(set) };
}
