import { createClient, type Client } from "#protocol";
import { currentLogin } from "./current-login.ts";
import { useProxyFor } from "./proxy.ts";

/**
 * Returns an API client for the given login, or else for the current one. It uses a proxy if one is
 * set.
 */
export async function connect(given?: { url: string; token?: string }): Promise<Client> {
  const login = given ?? (await currentLogin());
  await useProxyFor(login.url);
  return createClient(login);
}
