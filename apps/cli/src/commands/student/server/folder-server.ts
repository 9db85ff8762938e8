/**
 * Chooses the server for a student's command. That is normally the server from which the starter
 * files (the kit) in the student's assignment folder were downloaded.
 */
import type { Client } from "#protocol";
import { connect } from "../../../login/connect.ts";
import { currentLogin, urlInEnvironment } from "../../../login/current-login.ts";
import { readSavedLogins, type Login } from "../../../login/saved-login.ts";
import { escapeLine } from "../../../terminal/escape.ts";
import { printToStderr, printWarning } from "../../../terminal/print.ts";
import { readKitRecord } from "../folder/kit.ts";

/** A command may connect several times, but it should explain its choice of server only once. */
let hasExplained = false;

/**
 * Returns the server that is recorded in `folder`, or else in the current folder. Kits from release
 * 1.1.0 and earlier record none.
 */
export async function serverOfFolder(folder: string): Promise<string | undefined> {
  return ((await readKitRecord(folder)) ?? (await readKitRecord(".")))?.server;
}

export async function connectToCourseServer(folder: string = "."): Promise<Client> {
  return connect(await credentialsForKit(await serverOfFolder(folder)));
}

/**
 * Returns the credentials (URL and token) to use for a kit's server. It prints the chosen server if
 * the student could have expected another.
 */
export async function credentialsForKit(kitServer: string | undefined): Promise<Login> {
  const login = await currentLogin(kitServer);
  if (!hasExplained) await explainChoice(login.url, kitServer);
  hasExplained = true;
  return login;
}

async function explainChoice(url: string, kitServer: string | undefined): Promise<void> {
  if (kitServer !== undefined && kitServer !== url) {
    printWarning(
      `This folder's kit came from ${kitServer}, but UMIX_URL names ${url}, which is used instead.`,
    );
    return;
  }
  if (urlInEnvironment() !== undefined) return;
  const [latest, ...earlier] = await readSavedLogins();
  if (latest?.url !== url) {
    printToStderr(escapeLine(`Using ${url}, which this folder's kit came from.`));
  } else if (kitServer === undefined && earlier.length > 0) {
    printToStderr(escapeLine(`Using ${url}, where you logged in last.`));
  }
}
