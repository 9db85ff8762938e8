import { ApiError, type Person } from "#protocol";
import { Failure, UsageFailure } from "../../../failure.ts";
import { connect } from "../../../login/connect.ts";
import { parseServerUrl, parseToken, urlInEnvironment } from "../../../login/current-login.ts";
import { loginPath, readSavedLogins, saveLogins, type Login } from "../../../login/saved-login.ts";
import { escapeLine } from "../../../terminal/escape.ts";
import { print, printWarning } from "../../../terminal/print.ts";
import { ask, canAsk } from "../../../terminal/prompt.ts";
import { serverOfFolder } from "./folder-server.ts";
import { isNoSuchRoute, obtainToken, type ObtainedToken } from "./obtain-token.ts";
import { timeoutOption } from "./timeout.ts";

export async function login(
  urlArgument: string | undefined,
  options: { token?: string },
): Promise<void> {
  const address = urlArgument === undefined ? await knownOrAskedUrl() : parseServerUrl(urlArgument);
  const givenToken = options.token ?? (process.env.UMIX_TOKEN || undefined);
  const obtained: ObtainedToken =
    givenToken === undefined ? await obtainToken(address) : { token: givenToken };
  const token = parseToken(obtained.token);
  const { url, person } = await verifyToken(address, token);
  const saved = await readLoginsOrNone();
  const replaced = saved.find((one) => one.url === url);
  await saveLogins([{ ...obtained, url, token }, ...saved.filter((one) => one !== replaced)]);
  if (replaced !== undefined && replaced.token !== token) await revokeDeviceToken(replaced);
  print(escapeLine(`Logged in to ${url} as ${person.name} (${person.login}).`));
  print(escapeLine(`Your token is in ${loginPath()}, which only you can read.`));
  const { UMIX_TOKEN } = process.env;
  if ((UMIX_TOKEN && UMIX_TOKEN.trim() !== token) || (urlInEnvironment() ?? url) !== url) {
    printWarning(
      "UMIX_URL or UMIX_TOKEN is set in this shell, and overrides this login. Unset it to use this login.",
    );
  }
}

/**
 * Logs out of the server whose address the user typed, or out of every server if they gave none.
 */
export async function logout(urlArgument: string | undefined): Promise<void> {
  const url = urlArgument === undefined ? undefined : parseServerUrl(urlArgument);
  const saved = await readLoginsOrNone();
  const ended = saved.filter((one) => url === undefined || one.url === url);
  const kept = saved.filter((one) => !ended.includes(one));
  const remainingLoginsMessage = `You are still logged in to ${kept.map((one) => one.url).join(" and ")}.`;
  if (ended.length === 0 && kept.length > 0) {
    throw new Failure(`No login to ${url} is saved.`, remainingLoginsMessage);
  }
  await saveLogins(kept);
  for (const login of ended) await revokeDeviceToken(login);
  print(
    kept.length === 0
      ? "Logged out. No token is saved on this machine now."
      : escapeLine(`Logged out of ${url}. ${remainingLoginsMessage}`),
  );
}

/** Treats a damaged file of logins as empty, so that logging in or out can replace it. */
function readLoginsOrNone(): Promise<Login[]> {
  return readSavedLogins().catch(() => []);
}

/**
 * Revokes the login's token if it was made for this machine alone. Any other token may be in use
 * elsewhere, so it stays valid.
 */
async function revokeDeviceToken(login: Login): Promise<void> {
  if (!login.device) return;
  try {
    await (await connect(login)).signOut(timeoutOption(5));
  } catch (error) {
    if (error instanceof ApiError && error.code === "unauthenticated") return;
    printWarning(
      `This device's old token could not be revoked. Revoke it at ${login.url}/account.`,
    );
  }
}

async function verifyToken(url: string, token: string): Promise<{ url: string; person: Person }> {
  try {
    const client = await connect({ url, token });
    return { url, person: (await client.getMe(timeoutOption())).person };
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    // A URL that was copied from the browser may include a page's path, so the URL's origin is
    // tried too.
    const { origin } = new URL(url);
    if (isNoSuchRoute(error) && url !== origin) return verifyToken(origin, token);
    if (error.code !== "unauthenticated") throw error;
    throw new Failure(
      `${url} does not accept that token.`,
      "Check that you copied all of it. If you have been sent a newer one, use that.",
    );
  }
}

async function knownOrAskedUrl(): Promise<string> {
  const saved = (await readLoginsOrNone()).map(({ url }) => url);
  const kitServer = await serverOfFolder(".");
  const known = urlInEnvironment() ?? saved.find((url) => url === kitServer) ?? saved[0];
  if (known !== undefined) return known;
  if (canAsk())
    return parseServerUrl(
      await ask("Your course's web address (such as https://umix.example.edu): "),
    );
  throw new UsageFailure(
    "The course's web address is missing.",
    "Run umix login with that address, as in umix login https://umix.example.edu.",
  );
}
