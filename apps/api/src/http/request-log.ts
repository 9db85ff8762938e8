/**
 * A route's pattern is logged, but never a request's URL or headers, which can hold tokens and
 * logins.
 */
import type { FastifyReply, FastifyRequest } from "fastify";

export const serializers = {
  req: (request: FastifyRequest) => ({ method: request.method }),
  res: (reply: FastifyReply) => ({ statusCode: reply.statusCode }),
  // Only these fields are logged, because the other fields of a database's error quote the data of
  // the row.
  err: ({ name, message, code, stack }: NodeJS.ErrnoException) => ({ name, message, code, stack }),
};

export function logRequest(request: FastifyRequest, reply: FastifyReply, done: () => void): void {
  const { method, routeOptions, credential } = request;
  const status = reply.statusCode;
  // Successful reads and polls are logged only at the level `debug`, because dashboards, health
  // checks and `umix login` send them all the time.
  const isPoll = routeOptions.config.name === "collectDeviceToken";
  const isRoutine = (method === "GET" || method === "HEAD" || isPoll) && status < 400;
  request.log[isRoutine ? "debug" : "info"](
    {
      method,
      route: routeOptions.url,
      status,
      milliseconds: Math.round(reply.elapsedTime),
      address: request.ip,
      personId: credential?.person.id,
    },
    "request completed",
  );
  done();
}
