import type { FastifyInstance } from "fastify";
import { Refusal } from "../refusal.ts";

/**
 * The maximum number of values in one JSON body. Parsing and validation block the event loop, for a
 * time that depends on the number of values more than on the bytes. The limit is high enough to
 * list every login of the largest roster.
 */
const MAX_JSON_VALUES = 60_000;

/**
 * Installs a JSON body parser that limits the number of values, and removes the plain text parser.
 * An empty body is read as `{}`, because scripts often send the JSON content type with no body.
 */
export function registerJsonParser(app: FastifyInstance): void {
  const parse = app.getDefaultJsonParser("error", "error");
  app.removeContentTypeParser(["application/json", "text/plain"]);
  app.addContentTypeParser<string>(
    "application/json",
    { parseAs: "string" },
    (request, text, done) => {
      if (hasTooManyValues(text)) {
        const message = `The request's JSON has more than ${MAX_JSON_VALUES} values. Split it into smaller requests.`;
        done(new Refusal("too-large", message));
        return;
      }
      void parse(request, text === "" ? "{}" : text, done);
    },
  );
}

/**
 * Counts the values without parsing, since each value in an array or an object follows an opening
 * bracket or a comma.
 */
function hasTooManyValues(json: string): boolean {
  let values = 0;
  let isInString = false;
  for (let at = 0; at < json.length && values <= MAX_JSON_VALUES; at++) {
    const character = json[at];
    if (character === "\\") at++;
    else if (character === '"') isInString = !isInString;
    else if (!isInString && (character === "," || character === "[" || character === "{")) values++;
  }
  return values > MAX_JSON_VALUES;
}
