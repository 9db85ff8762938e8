import { isDeepStrictEqual } from "node:util";

import { installedVersion } from "#installation";
import { kindNamed } from "#kinds";
import { installCommandFor, type Assignment, type Client } from "#protocol";
import { filesInLanguage } from "#student";
import { currentLogin } from "../../../login/current-login.ts";
import { printWarning } from "../../../terminal/print.ts";
import { bundledTerms, readKitRecord } from "../folder/kit.ts";
import { withSupportFiles } from "../folder/support-files.ts";
import { serverOfFolder } from "./folder-server.ts";
import { timeoutOption } from "./timeout.ts";

/**
 * Warns if the kit (the assignment's starter files) has changed on the server since the student
 * downloaded it. Prints nothing if the server does not respond.
 */
export async function warnIfKitIsOld(
  client: Client,
  assignment: Assignment,
  folder: string,
): Promise<void> {
  const { name, kitVersion } = assignment;
  const kind = kindNamed(assignment.kind);
  const record = await readKitRecord(folder, kind);
  if (record?.assignment !== name || record.kitVersion === kitVersion) return;
  const kit = await client
    .getKit({ params: { assignment: name }, ...timeoutOption(5) })
    .catch(() => null);
  if (kit === null) return;
  const { language, files, terms = await bundledTerms(kind) } = record;
  const current = withSupportFiles(filesInLanguage(kit.files, language), kind, language);
  if (isDeepStrictEqual([current, kit.terms], [files, terms])) return;
  printWarning(
    `The assignment's starter files have changed. To update them, run getprogram${kind.number} in the assignment's folder. Your own work is kept.`,
  );
}

export async function warnIfToolsAreOld(serverVersion: string): Promise<void> {
  const version = installedVersion();
  if (version.localeCompare(serverVersion, "en", { numeric: true }) >= 0) return;
  const { url } = await currentLogin(await serverOfFolder("."));
  printWarning(
    `Your tools (${version}) are older than the server's (${serverVersion}). Update them:\n` +
      `  ${installCommandFor(url)}`,
  );
}
