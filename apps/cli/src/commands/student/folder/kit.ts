/** The files that a student starts from, and the record of them that stays in their folder. */
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { installedPath } from "#installation";
import { kindNamed, kindsNumbered } from "#kinds";
import { filesInLanguage } from "#student";
import type { Kind, Language } from "#umix";

const termsSchema = z.record(z.string(), z.unknown());

const kitRecordSchema = z.object({
  version: z.literal(1),
  assignment: z.string(),
  /** Absent for the first kind. */
  kind: z.string().optional(),
  language: z.enum(["typescript", "c"]),
  /** The server's name for the kit. Null for the one that came with the tools. */
  kitVersion: z.string().nullable(),
  /** The address of the course that the folder is for. Absent if the student was not logged in. */
  server: z.string().optional(),
  /** As handed out: what differs from this is the student's work. */
  files: z.record(z.string(), z.string()),
  /** The course's rules and limits. Absent where the server was not asked. */
  terms: termsSchema.optional(),
});
export type KitRecord = z.infer<typeof kitRecordSchema>;

const builtKitSchema = z.object({ files: z.record(z.string(), z.string()), terms: termsSchema });

/** Where kinds share a folder, each after the first has a record of its own. */
function recordPath(folder: string, kind?: Kind): string {
  const isFirst = kind === undefined || kindsNumbered(kind.number)[0] === kind;
  return join(folder, isFirst ? ".umix-kit.json" : `.umix-kit.${kind.name}.json`);
}

/** A folder works without its record, so a damaged one counts as none. So does another kind's. */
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

/** The build makes it from the bundled grader, whose manifest the students' package must not have. */
async function builtKit(kind: Kind): Promise<z.infer<typeof builtKitSchema>> {
  const text = await readFile(installedPath("dist", `kit-${kind.grader}.json`), "utf8");
  return builtKitSchema.parse(JSON.parse(text));
}

export async function bundledKit(kind: Kind, language: Language): Promise<KitRecord> {
  const files = filesInLanguage((await builtKit(kind)).files, language);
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
  return (await builtKit(kind)).terms;
}

/** The one that was asked for, else the one that the folder was made for. */
export async function assignmentOf(
  named: string | undefined,
  kind: Kind,
  folder: string,
): Promise<string> {
  return named?.toLowerCase() ?? (await readKitRecord(folder, kind))?.assignment ?? kind.grader;
}
