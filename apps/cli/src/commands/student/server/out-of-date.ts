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
import { withTimeout } from "./timeout.ts";

/**
 * Warns if the course has changed the kit since it was fetched. It stays silent if the server does
 * not answer.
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
    .getKit({ params: { assignment: name }, ...withTimeout(5) })
    .catch(() => null);
  if (kit === null) return;
  const { language, files, terms = await bundledTerms(kind) } = record;
  const current = withSupportFiles(filesInLanguage(kit.files, language), kind, language);
  if (isDeepStrictEqual([current, kit.terms], [files, terms])) return;
  printWarning(
    `Your kit is out of date. Run getprogram${kind.number} in its folder: your own work is kept.`,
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
