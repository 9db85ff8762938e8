/**
 * Says in plain sentences what is wrong with input that a schema refuses. Every API request is
 * checked here, so users of the command-line tools and of the dashboard never see zod's own
 * messages.
 *
 * A message given to a schema continues a sentence whose subject is the field: "must be one word".
 * One that begins with a capital letter is a whole sentence, and is shown as it is.
 */
import * as z from "zod";
import { findSetting } from "./settings.ts";

type Issue = z.core.$ZodRawIssue;
type Path = readonly PropertyKey[];

const MAX_LISTED_VALUES = 10;
const MAX_QUOTED_LENGTH = 60;

const TYPE_NAMES: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "an object with named fields",
  record: "an object with named fields",
};

const FORMAT_NAMES: Record<string, string> = {
  guid: "an id like 123e4567-e89b-12d3-a456-426614174000",
  url: "a web address like https://umix.example.edu",
  datetime: "a time like 2027-01-17T22:00:00Z",
};

function quote(value: unknown): string {
  if (typeof value !== "string") return String(value);
  const isLong = value.length > MAX_QUOTED_LENGTH;
  return JSON.stringify(isLong ? `${value.slice(0, MAX_QUOTED_LENGTH)}…` : value);
}

function listOf(values: readonly unknown[]): string {
  const listed = values.slice(0, MAX_LISTED_VALUES).map(quote);
  if (values.length > MAX_LISTED_VALUES) listed.push(`${values.length - MAX_LISTED_VALUES} others`);
  return new Intl.ListFormat("en", { type: "disjunction" }).format(listed);
}

/**
 * Returns a phrase such as "must have at most 5 items". `relation` is a phrase such as "at most",
 * and `origin` is the type of the value that is limited.
 */
function requirementOfSize(origin: string, relation: string, limit: number | bigint): string {
  const bound = `${relation} ${limit.toLocaleString("en-US")}`;
  const plural = Number(limit) === 1 ? "" : "s";
  if (origin === "string") return `must have ${bound} character${plural}`;
  if (origin === "array") return `must have ${bound} item${plural}`;
  return `must be ${bound}`;
}

/**
 * An error map for zod, which returns the predicate of a sentence, such as "must be a number". The
 * caller supplies the subject: a request's field, or a place in a file.
 */
export function requirementOf(issue: Issue): string {
  if (issue.input === undefined) return "must be given";
  switch (issue.code) {
    case "invalid_type":
      if (issue.expected === "never") return "must be left out";
      return `must be ${TYPE_NAMES[issue.expected] ?? "of another type"}`;
    case "too_big": {
      const relation = issue.inclusive === false ? "less than" : "at most";
      return requirementOfSize(issue.origin, issue.exact ? "exactly" : relation, issue.maximum);
    }
    case "too_small": {
      const hasLength = issue.origin === "string" || issue.origin === "array";
      if (hasLength && issue.minimum === 1) return "must not be empty";
      const relation = issue.inclusive === false ? "more than" : "at least";
      return requirementOfSize(issue.origin, issue.exact ? "exactly" : relation, issue.minimum);
    }
    case "not_multiple_of":
      return `must be a multiple of ${issue.divisor}`;
    case "invalid_value":
      return `must be ${listOf(issue.values)}`;
    case "invalid_format":
      return `must be ${FORMAT_NAMES[issue.format] ?? "written in another form"}`;
    case "unrecognized_keys":
      return `has no field called ${listOf(issue.keys)}`;
    case "invalid_key":
      return "has a key that is not allowed";
    case "invalid_union":
      if (Array.isArray(issue.options)) return `must be ${listOf(issue.options)}`;
      return "is not in any accepted format";
    default:
      return "has a value that is not allowed";
  }
}

/**
 * The names that messages use for some fields. Settings have their own names, and any other field's
 * name is split into words.
 */
const FIELD_NAMES: Record<string, string> = {
  before: "audit log cursor (before)",
  confirm: "confirmation",
  days: "number of days",
  extra: "number of extra late days",
  force: "force option",
  gradingIds: "list of gradings",
  languages: "list of languages",
  logins: "list of logins",
  missing: "score for a missing turn-in",
  sections: "list of sections",
};

function nameOtherField(key: string): string {
  const name = Object.hasOwn(FIELD_NAMES, key) ? FIELD_NAMES[key] : undefined;
  return (
    name ??
    key.slice(0, MAX_QUOTED_LENGTH).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
  );
}

/** `["studentId"]` is "The student id", and `["logins", 2]` is "Item 3 in the list of logins". */
export function nameFieldOfRequest(path: Path): string {
  const key = path.findLast((part) => typeof part === "string");
  if (key === undefined) return "The request";
  const name = findSetting(key)?.noun ?? nameOtherField(key);
  const last = path.at(-1);
  return typeof last === "number" ? `Item ${last + 1} in the ${name}` : `The ${name}`;
}

interface InputProblem {
  /** The field's path, such as `rubric[0].points`. It is empty for the input as a whole. */
  field: string;
  sentence: string;
}

type CheckedInput<Value> =
  { data: Value; problems?: undefined } | { data?: undefined; problems: InputProblem[] };

export function checkInput<Value>(schema: z.ZodType<Value>, input: unknown): CheckedInput<Value> {
  const result = schema.safeParse(input, { error: requirementOf });
  if (result.success) return { data: result.data };
  // Only the first problem of each field is reported. An empty login, for example, breaks several
  // rules.
  const sentences = new Map<string, string>();
  for (const { path, message } of result.error.issues) {
    const field = z.core.toDotPath(path);
    const isWhole = /^[A-Z]/.test(message);
    if (!sentences.has(field)) {
      sentences.set(field, isWhole ? message : `${nameFieldOfRequest(path)} ${message}.`);
    }
  }
  return { problems: [...sentences].map(([field, sentence]) => ({ field, sentence })) };
}
