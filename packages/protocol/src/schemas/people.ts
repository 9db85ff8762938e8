import * as z from "zod";
import { instantSchema, lineSchema, loginSchema } from "./values.ts";

export const ROLES = ["student", "ta", "instructor"] as const;
export const roleSchema = z.enum(ROLES);
export type Role = z.infer<typeof roleSchema>;

export const personSchema = z.object({
  login: z.string(),
  role: roleSchema,
  /** The full name, with the given name first. */
  name: z.string(),
  email: z.string().nullable(),
  studentId: z.string().nullable(),
  section: z.string().nullable(),
  /** Someone inactive cannot sign in and is left out of grade lists. Their work is kept. */
  active: z.boolean(),
});
export type Person = z.infer<typeof personSchema>;

export const listedPersonSchema = personSchema.extend({
  hasToken: z.boolean(),
  /** The person's user id in Canvas, which is known once a roster from Canvas was imported. */
  canvasId: z.string().nullish(),
});
export type ListedPerson = z.infer<typeof listedPersonSchema>;

export const personChangesSchema = z
  .strictObject({
    role: roleSchema,
    name: lineSchema(200).min(1),
    email: lineSchema(254).min(1).nullable(),
    studentId: lineSchema(100).min(1).nullable(),
    section: lineSchema(200).min(1).nullable(),
    active: z.boolean(),
  })
  .partial();
export type PersonChanges = z.infer<typeof personChangesSchema>;

export const newPersonSchema = personChangesSchema.extend({ login: loginSchema, role: roleSchema });
export type NewPerson = z.infer<typeof newPersonSchema>;

/** A token is shown once. Only its hash is kept. */
export const issuedTokenSchema = personSchema
  .pick({ login: true, name: true, email: true })
  .extend({ token: z.string() });
export type IssuedToken = z.infer<typeof issuedTokenSchema>;

export const signInLinkSchema = z.object({
  /**
   * The path is `/sign-in#CODE`, where CODE is the secret that signs the person in. Browsers never
   * send the fragment, so no proxy logs the code.
   */
  path: z.string(),
  expiresAt: instantSchema,
});

export const meSchema = z.object({
  person: personSchema,
  server: z.object({
    version: z.string(),
    now: instantSchema,
    maxSourceBytes: z.int(),
    /**
     * True if the server supports `dryRun`. A server of release 1.1.0 or earlier lacks this field.
     * It ignores `dryRun`, and would really make the change.
     */
    hasDryRuns: z.boolean().optional(),
  }),
});
export type Me = z.infer<typeof meSchema>;
