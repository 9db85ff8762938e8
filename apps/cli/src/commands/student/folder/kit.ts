/**
 * Reads and writes the kit record. A kit is an assignment's starter files, and its record is a
 * hidden file in the student's folder with a copy of those files as they were handed out.
 */
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { installedPath } from "#installation";
import { kindNamed, kindsOfAssignmentNumber } from "#kinds";
import { filesInLanguage } from "#student";
import type { Kind, Language } from "#umix";

const termsSchema = z.record(z.string(), z.unknown());

const kitRecordSchema = z.object({
  version: z.literal(1),
  assignment: z.string(),
  /**
   * The kind of assignment that the kit is for. Records from release 1.0.0 lack this field, and are
   * for the context switch.
   */
  kind: z.string().optional(),
  language: z.enum(["typescript", "c"]),
  /**
   * This is the kit's version on the server, or null for the kit that is bundled with the tools.
   */
  kitVersion: z.string().nullable(),
  /** This is the URL of the course's server. It is missing if the student was not logged in. */
  server: z.string().optional(),
  /**
   * These are the files as they were handed out. A file on disk that differs has been edited by the
   * student.
   */
  files: z.record(z.string(), z.string()),
  /**
   * These are the course's rules and limits. They are missing if the kit did not come from a
   * server.
   */
  terms: termsSchema.optional(),
});
export type KitRecord = z.infer<typeof kitRecordSchema>;

const bundledKitFileSchema = z.object({
  files: z.record(z.string(), z.string()),
  terms: termsSchema,
});

/**
 * The two parts of assignment 3 share a folder, so the second part's record has the kind in its
 * name.
 */
function recordPath(folder: string, kind?: Kind): string {
  const isFirst = kind === undefined || kindsOfAssignmentNumber(kind.number)[0] === kind;
  return join(folder, isFirst ? ".umix-kit.json" : `.umix-kit.${kind.name}.json`);
}

/**
 * Returns the folder's kit record. It returns null if the record is missing, damaged or for another
 * kind, since the commands also work without one.
 */
export async function readKitRecord(folder: string, kind?: Kind): Promise<KitRecord | null> {
  try {
    const record = kitRecordSchema.parse(
      JSON.parse(await readFile(recordPath(folder, kind), "utf8")),
    );
    const recorded = kindNamed(record.kind);
    return (kind ?? recorded) === recorded ? record : null;
  } catch {
    return null;
  }
}

export async function writeKitRecord(folder: string, record: KitRecord): Promise<void> {
  await writeFile(
    recordPath(folder, kindNamed(record.kind)),
    `${JSON.stringify(record, null, 2)}\n`,
  );
}

/**
 * Reads the bundled kit from dist/. The build extracts it from the grader, because the students'
 * package must not contain the grader's hidden tests.
 */
async function readBundledKitFile(kind: Kind): Promise<z.infer<typeof bundledKitFileSchema>> {
  const text = await readFile(installedPath("dist", `kit-${kind.grader}.json`), "utf8");
  return bundledKitFileSchema.parse(JSON.parse(text));
}

export async function bundledKitRecord(kind: Kind, language: Language): Promise<KitRecord> {
  const files = filesInLanguage((await readBundledKitFile(kind)).files, language);
  return {
    version: 1,
    assignment: kind.grader,
    kind: kind.name,
    language,
    kitVersion: null,
    files,
  };
}

export async function bundledTerms(kind: Kind): Promise<z.infer<typeof termsSchema>> {
  return (await readBundledKitFile(kind)).terms;
}

/**
 * Returns the assignment that the student named, or else the one that the folder's kit is for. The
 * default is the name of the kind's bundled grader, such as "pa1".
 */
export async function assignmentOf(
  givenName: string | undefined,
  kind: Kind,
  folder: string,
): Promise<string> {
  return givenName?.toLowerCase() ?? (await readKitRecord(folder, kind))?.assignment ?? kind.grader;
}
