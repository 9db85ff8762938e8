/** Converts any thrown error into the API's standard JSON error response. */
import { CourseError } from "#course";
import { routes, type ErrorBody, type ErrorCode, type Route } from "#protocol";
import { databaseFailureOf, type DatabaseFailure } from "#store";
import type { FastifyError, FastifyReply, FastifyRequest } from "fastify";
import { Refusal } from "../refusal.ts";
import { HOW_TO_UPLOAD } from "./upload.ts";

const STATUS: Record<ErrorCode, number> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  closed: 403,
  "not-found": 404,
  conflict: 409,
  "needs-force": 409,
  stale: 409,
  "too-large": 413,
  "rate-limited": 429,
  internal: 500,
  unavailable: 503,
  unconfirmed: 503,
};

const DATABASE_FAILURES: Record<DatabaseFailure, [ErrorCode, string]> = {
  down: ["unavailable", "The server cannot reach its database. Try again in a minute."],
  full: ["unavailable", "The server's disk is full. Tell the course's staff, and try again."],
  contended: ["unavailable", "Another change was being made at that moment. Try again."],
  "unstorable-text": [
    "invalid",
    "The request holds a character that cannot be stored, such as NUL.",
  ],
};

/** Converts any error, including a crash or an outage, to a Refusal, the API's error class. */
export function toRefusal(error: FastifyError, route: Route | undefined): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof CourseError) return new Refusal(error.code, error.message, error);

  const failure = databaseFailureOf(error);
  const { statusCode = 500 } = error;
  if (statusCode === 413) return new Refusal("too-large", "The request's body is too large.");
  if (statusCode === 415) {
    const how = route?.upload ? HOW_TO_UPLOAD : "Send JSON, with `Content-Type: application/json`.";
    return new Refusal("invalid", how);
  }
  if (statusCode < 500)
    return new Refusal(statusCode === 404 ? "not-found" : "invalid", error.message);
  if (failure !== null) return new Refusal(...DATABASE_FAILURES[failure]);
  return new Refusal(
    "internal",
    "The server had an internal error. Try again. If it happens again, give the course's staff the request's id, by which they can find the cause in the server's log.",
  );
}

export function sendErrorResponse(
  error: FastifyError,
  request: FastifyRequest,
  reply: FastifyReply,
): void {
  const { name } = request.routeOptions.config;
  const route: Route | undefined = name && routes[name];
  const { code, message, details, fields, retryAfterSeconds } = toRefusal(error, route);
  if (STATUS[code] >= 500) request.log.error({ err: error }, "request failed");
  if (code === "unauthenticated") reply.header("www-authenticate", "Bearer");
  if (retryAfterSeconds !== undefined) reply.header("retry-after", retryAfterSeconds);

  const isTurnIn = name === "turnIn" || name === "turnInForStudent";
  // With the code "unconfirmed", the file may have been stored, so the message must not deny that.
  const fullMessage =
    isTurnIn && code !== "unconfirmed" ? `The file was not received. ${message}` : message;
  const body: ErrorBody = {
    error: { code, message: fullMessage, details, fields, requestId: request.id },
  };
  reply.removeHeader("content-disposition");
  // Status 415 keeps the error code `invalid`, because earlier releases of the students'
  // command-line tool do not accept an error code that they do not know.
  const isNotJson = error.statusCode === 415 && !route?.upload;
  reply
    .code(isNotJson ? 415 : STATUS[code])
    .type("application/json")
    .send(body);
}
