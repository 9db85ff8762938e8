import * as z from "zod";
import { instantSchema, storableTextSchema } from "./values.ts";

export const draftNameSchema = z
  .string()
  .regex(
    /^[\w-][\w .-]{0,99}$/,
    "must be up to 100 letters, digits, spaces, dots, - or _, and not begin with a dot or a space",
  );

/** A draft is a file as its owner last saved it in the workbench. Saving it does not turn it in. */
export const draftSchema = z.object({
  name: z.string(),
  text: z.string(),
  /** The revision changes whenever the text does, and equal texts have equal revisions. */
  revision: z.string(),
  savedAt: instantSchema,
});
export type Draft = z.infer<typeof draftSchema>;

export const draftChangeSchema = z.object({
  text: storableTextSchema.nullable().meta({ description: "Null deletes the file" }),
  baseRevision: z
    .string()
    .max(100)
    .nullable()
    .meta({ description: "The revision that this replaces, or null for a new file" }),
});

/** The limits on one person's drafts for one assignment. */
export const draftLimitsSchema = z.object({ bytes: z.int(), files: z.int() });
export type DraftLimits = z.infer<typeof draftLimitsSchema>;
