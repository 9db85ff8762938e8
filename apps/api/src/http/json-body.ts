import type { FastifyInstance } from "fastify";
import { Refusal } from "../refusal.ts";

/**
 * Parsing and checking run on the event loop, and take their time from the number of values rather
 * than of bytes. This is enough to list every login of the largest roster.
 */
const MOST_VALUES = 60_000;

/** Scripts often announce JSON and then send no body, which here means the same as `{}`. */
export function acceptJson(app: FastifyInstance): void {
  const parse = app.getDefaultJsonParser("error", "error");
  app.removeContentTypeParser(["application/json", "text/plain"]);
  app.addContentTypeParser<string>(
    "application/json",
    { parseAs: "string" },
    (request, text, done) => {
      if (hasTooManyValues(text)) {
        const message = `The request is too large: the limit is ${MOST_VALUES} values.`;
        done(new Refusal("too-large", message));
        return;
      }
      void parse(request, text === "" ? "{}" : text, done);
    },
  );
}

/** Every value inside an array or an object follows its opening bracket or a comma. */
function hasTooManyValues(json: string): boolean {
  let values = 0;
  let isInString = false;
  for (let at = 0; at < json.length && values <= MOST_VALUES; at++) {
    const character = json[at];
    if (character === "\\") at++;
    else if (character === '"') isInString = !isInString;
    else if (!isInString && (character === "," || character === "[" || character === "{")) values++;
  }
  return values > MOST_VALUES;
}
