/** Students' commands go to the server that their folder's kit came from. */
import type { Client } from "#protocol";
import { connect } from "../../../login/connect.ts";
import { currentLogin, urlInEnvironment } from "../../../login/current-login.ts";
import { readSavedLogins, type Login } from "../../../login/saved-login.ts";
import { escapeLine } from "../../../terminal/escape.ts";
import { printNote, printWarning } from "../../../terminal/print.ts";
import { readKitRecord } from "../folder/kit.ts";

/** One command may connect several times, and says where it goes only once. */
let hasExplained = false;

/** The server of the kit in `folder`, else of the kit here. Releases up to 1.1.0 did not record it. */
export async function serverOfFolder(folder: string): Promise<string | undefined> {
  return ((await readKitRecord(folder)) ?? (await readKitRecord(".")))?.server;
}

export async function connectForFolder(folder: string = "."): Promise<Client> {
  return connect(await loginForKit(await serverOfFolder(folder)));
}

/** Says which server it chose, whenever the student could have expected another. */
export async function loginForKit(kitServer: string | undefined): Promise<Login> {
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
    printNote(escapeLine(`Using ${url}, which this folder's kit came from.`));
  } else if (kitServer === undefined && earlier.length > 0) {
    printNote(escapeLine(`Using ${url}, where you logged in last.`));
  }
}
