import { isLoopback } from "#protocol";
import { Failure } from "../failure.ts";

/**
 * Returns the name of the environment variable that sets a proxy for `url`. As in curl, the
 * lower-case name wins.
 */
function proxyVariableFor(url: string): string | undefined {
  const name = `${new URL(url).protocol.slice(0, -1)}_proxy`;
  return [name, name.toUpperCase()].find((spelling) => process.env[spelling]?.trim());
}

/**
 * Makes `fetch` honour HTTPS_PROXY, HTTP_PROXY and NO_PROXY, which Node's built-in `fetch` ignores.
 * This needs undici, which is slow to load and so is imported only when a proxy is set.
 */
export async function useProxyFor(url: string): Promise<void> {
  const variable = proxyVariableFor(url);
  if (variable === undefined) return;
  const value = process.env[variable]?.trim() ?? "";
  const proxy = value.includes("://") ? value : `http://${value}`;
  if (!URL.canParse(proxy) || !/^https?:/i.test(proxy)) {
    // The value is not shown, since it may hold a password.
    throw new Failure(
      `${variable} is not the address of an HTTP proxy.`,
      "A proxy's address looks like http://proxy.example.edu:3128.",
    );
  }
  // A proxy on another machine cannot reach this machine's loopback address.
  if (isLoopback(url) && !isLoopback(proxy)) return;
  const { default: undici } = await import("undici");
  // Many proxies open a tunnel only to port 443, so plain HTTP is sent without a tunnel.
  const options = { httpProxy: proxy, httpsProxy: proxy, proxyTunnel: false };
  undici.setGlobalDispatcher(new undici.EnvHttpProxyAgent(options));
}
