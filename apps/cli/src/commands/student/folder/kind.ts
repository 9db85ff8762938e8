import { readFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { DEFAULT_KIND, KINDS, kindOfBundledGrader, kindNamed } from "#kinds";
import type { Kind } from "#umix";
import { UsageFailure } from "../../../failure.ts";
import { kernelsIn } from "./find-kernel.ts";
import { readKitRecord } from "./kit.ts";

/**
 * Returns the kind of assignment that a folder is for, from the metadata file that came with the
 * starter files (the kit record), or else from the names of the folder's files.
 */
export async function kindOfFolder(folder: string): Promise<Kind | undefined> {
  const record = await readKitRecord(folder);
  if (record !== null) return kindNamed(record.kind);
  for (const kind of KINDS) if ((await kernelsIn(folder, kind)).length > 0) return kind;
  return undefined;
}

/**
 * Returns the kind of assignment that a grader is for. `grader` is either the path of a folder that
 * has a grader.json, or the name of a bundled grader.
 */
export async function kindOfGrader(grader: string): Promise<Kind> {
  const manifest = await readFile(join(grader, "grader.json"), "utf8").catch(() => null);
  if (manifest !== null) {
    const { kind } = z
      .object({ kind: z.string().optional() })
      .parse(JSON.parse(manifest.trimStart()));
    return kindNamed(kind);
  }
  const bundled = kindOfBundledGrader(grader);
  if (bundled !== undefined) return bundled;
  throw new UsageFailure(
    `${grader} is neither a grader's folder nor a bundled grader.`,
    `The bundled ones are ${KINDS.map((kind) => kind.grader).join(", ")}.`,
  );
}

/**
 * Returns the kind of assignment that these folders are for, trying each in turn. It is used when a
 * file's content does not show its assignment.
 */
export async function detectKindFromFolders(...folders: string[]): Promise<Kind> {
  for (const folder of folders) {
    const kind = await kindOfFolder(folder);
    if (kind !== undefined) return kind;
  }
  return DEFAULT_KIND;
}
