import { ApiError, type Person } from "#protocol";
import { Failure, UsageFailure } from "../../../failure.ts";
import { connect } from "../../../login/connect.ts";
import { currentUrl, parseServerUrl, parseToken } from "../../../login/current-login.ts";
import {
  forgetLogin,
  loginPath,
  readSavedLogin,
  saveLogin,
  type Login,
} from "../../../login/saved-login.ts";
import { escapeLine } from "../../../terminal/escape.ts";
import { print, printWarning } from "../../../terminal/print.ts";
import { ask, canAsk } from "../../../terminal/prompt.ts";
import { isNoSuchRoute, obtainToken, type Obtained } from "./obtain-token.ts";
import { withTimeout } from "./timeout.ts";

export async function login(typed: string | undefined, options: { token?: string }): Promise<void> {
  const address = typed === undefined ? await knownOrAskedUrl() : parseServerUrl(typed);
  const given = options.token ?? (process.env.UMIX_TOKEN || undefined);
  const obtained: Obtained = given === undefined ? await obtainToken(address) : { token: given };
  const token = parseToken(obtained.token);
  const { url, person } = await signIn(address, token);
  const earlier = await readSavedLogin().catch(() => null);
  await saveLogin({ ...obtained, url, token });
  if (earlier?.token !== token) await endDevice(earlier);
  print(escapeLine(`Logged in to ${url} as ${person.name} (${person.login}).`));
  print(escapeLine(`Your token is in ${loginPath()}, which only you can read.`));
  const { UMIX_URL, UMIX_TOKEN } = process.env;
  if ((UMIX_TOKEN && UMIX_TOKEN.trim() !== token) || (UMIX_URL && (await currentUrl()) !== url)) {
    printWarning("UMIX_URL or UMIX_TOKEN is set in this shell, and overrides this login.");
  }
}

export async function logout(): Promise<void> {
  const earlier = await readSavedLogin().catch(() => null);
  await forgetLogin();
  await endDevice(earlier);
  print("No token is saved on this machine now.");
}

/** Revokes a token that was made for this machine. Any other may be in use elsewhere, and stays valid. */
async function endDevice(login: Login | null): Promise<void> {
  if (!login?.device) return;
  try {
    await (await connect(login)).signOut(withTimeout(5));
  } catch (error) {
    if (error instanceof ApiError && error.code === "unauthenticated") return;
    printWarning(`This device's old token was not ended. Revoke it at ${login.url}/account.`);
  }
}

async function signIn(url: string, token: string): Promise<{ url: string; person: Person }> {
  try {
    const client = await connect({ url, token });
    return { url, person: (await client.getMe(withTimeout())).person };
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    // An address copied from the browser is that of some page of the course's site.
    const { origin } = new URL(url);
    if (isNoSuchRoute(error) && url !== origin) return signIn(origin, token);
    if (error.code !== "unauthenticated") throw error;
    throw new Failure(
      `${url} does not accept that token.`,
      "Check that you copied all of it. If you have been sent a newer one, use that.",
    );
  }
}

async function knownOrAskedUrl(): Promise<string> {
  const known = await currentUrl().catch(() => null);
  if (known !== null) return known;
  if (canAsk()) return parseServerUrl(await ask("Your course's address: "));
  throw new UsageFailure("The course's address is missing.", "Run umix login ADDRESS.");
}
