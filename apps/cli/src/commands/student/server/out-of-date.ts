import { isDeepStrictEqual } from "node:util";
import { termsSchema } from "#grading/student";
import { installedVersion } from "#installation";
import type { Assignment, Client } from "#protocol";
import { currentUrl } from "../../../login/current-login.ts";
import { printWarning } from "../../../terminal/print.ts";
import { filesInLanguage, readKitRecord } from "../folder/kit.ts";
import { patience } from "./patience.ts";

/** Only a courtesy, so it is silent when the server cannot say. */
export async function warnIfKitIsOld(
  client: Client,
  { name, kitVersion }: Assignment,
  folder: string,
): Promise<void> {
  const record = await readKitRecord(folder);
  if (record?.assignment !== name || record.kitVersion === kitVersion) return;
  const kit = await client
    .getKit({ params: { assignment: name }, ...patience(5) })
    .catch(() => null);
  if (kit === null) return;
  const { language, files, terms = termsSchema.parse({}) } = record;
  if (isDeepStrictEqual([filesInLanguage(kit.files, language), kit.terms], [files, terms])) return;
  printWarning("Your kit is out of date. Run getprogram1 in its folder: your own work is kept.");
}

export async function warnIfToolsAreOld(serverVersion: string): Promise<void> {
  const version = installedVersion();
  if (version.localeCompare(serverVersion, "en", { numeric: true }) >= 0) return;
  printWarning(
    `Your tools (${version}) are older than the server's (${serverVersion}). Update them:\n` +
      `  npm install --global ${await currentUrl()}/kit/umix-student.tgz`,
  );
}
