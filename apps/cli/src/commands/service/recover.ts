import { issueRecoveryToken } from "#api";
import { isMigrated } from "#store";
import { Failure } from "../../failure.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { print, printJson, printToStderr } from "../../terminal/print.ts";
import { readConfiguration } from "./configuration.ts";
import { connect, dataFolderOf, findOrStartEmbeddedDatabase } from "./course-database.ts";

/** Runs `umix recover`, which issues a new token to an instructor who has lost theirs. */
export async function recover(
  login: string | undefined,
  options: { data?: string; json?: boolean },
): Promise<void> {
  await using cleanups = new AsyncDisposableStack();
  const url =
    readConfiguration().DATABASE_URL ??
    (await findOrStartEmbeddedDatabase(dataFolderOf(options), cleanups));
  const db = await connect(url, cleanups);
  if (!(await isMigrated(db))) {
    throw new Failure(
      "The database has not been migrated to this version of Umix.",
      "Run umix serve first.",
    );
  }
  const recovered = await issueRecoveryToken(db, login);
  if (options.json) return printJson(recovered);
  printToStderr(`A new token for ${escapeLine(recovered.login)}, shown only this once:`);
  print(recovered.token);
}
