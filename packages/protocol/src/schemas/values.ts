/** The small values that many requests share. */
import * as z from "zod";

/** PostgreSQL refuses NUL, and a lone surrogate has no UTF-8 form. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** Text that the database can store and return unchanged. */
export const storableTextSchema = z
  .string()
  .refine(
    (text) => !UNSTORABLE.test(text),
    "contains an invalid character (NUL or broken Unicode), and must be retyped",
  );

function textSchema(maxLength: number): z.ZodString {
  return storableTextSchema.max(maxLength);
}

/** One line of text: a name, a title. */
export function lineSchema(maxLength: number): z.ZodString {
  return textSchema(maxLength)
    .trim()
    .regex(/^\P{Control}*$/u, "must be one line, without control characters");
}

/** Trims text. Multi-line text keeps its first line's indentation, because it may be code. */
export function trimText(text: string): string {
  const trimmed = text.trim();
  if (!trimmed.includes("\n")) return trimmed;
  const before = text.slice(0, text.length - text.trimStart().length);
  return before.slice(before.lastIndexOf("\n") + 1) + trimmed;
}

export const commentSchema = textSchema(2000).overwrite(trimText).min(1);

export const idSchema = z.guid();

/** A time in ISO 8601, in UTC. */
export const instantSchema = z.string().meta({ format: "date-time" });

/** "2027-01-17 22:00" in the assignment's time zone, or ISO 8601 with an offset. */
export const timeInputSchema = lineSchema(64);

export const loginSchema = lineSchema(254)
  .refine((login) => login !== "", "must not be empty")
  .toLowerCase()
  .regex(/^(?!\.+$)[^\s/\\]+$/, "must be one word, without slashes");

export const assignmentNameSchema = z
  .string()
  .regex(
    /^[a-z0-9][a-z0-9_-]{0,39}$/,
    "must be 1 to 40 lowercase letters, digits, - or _, starting with a letter or digit",
  );

/** A yes or no in a query string. */
export const flagSchema = z
  .union([z.boolean(), z.stringbool()], "must be true or false")
  .default(false);

/**
 * Warnings are whole sentences for staff. Commands and pages show them unchanged, and add no
 * warnings of their own.
 */
export const warningsSchema = z.array(z.string()).default([]);

export const doneSchema = z.object({ done: z.literal(true) });

const ERROR_CODES = [
  "invalid",
  "unauthenticated",
  "forbidden",
  "not-found",
  "conflict",
  /** The request would succeed with `force`. */
  "needs-force",
  /** The request would replace a value that its sender has not seen. */
  "stale",
  /** The assignment is not accepting turn-ins from this student at present. */
  "closed",
  "too-large",
  "rate-limited",
  /** The database is down or full. Nothing was changed, and the request may be sent again. */
  "unavailable",
  /**
   * The connection to the database was lost during a turn-in's commit. The file should be sent
   * again.
   */
  "unconfirmed",
  "internal",
] as const;
export type ErrorCode = (typeof ERROR_CODES)[number];

export const errorSchema = z.object({
  error: z.object({
    code: z.string().meta({ examples: [...ERROR_CODES] }),
    /** The message tells a person what happened and what to do. */
    message: z.string(),
    /** One line for each problem, when there are several. */
    details: z.array(z.string()),
    /**
     * For the code `invalid`, the names of the fields that the message and its details are about.
     */
    fields: z.array(z.string()).optional(),
    requestId: z.string(),
  }),
});
export type ErrorBody = z.infer<typeof errorSchema>;

export const assignmentParamsSchema = z.object({ assignment: lineSchema(100).toLowerCase() });
export const assignmentAndLoginParamsSchema = assignmentParamsSchema.extend({ login: loginSchema });
