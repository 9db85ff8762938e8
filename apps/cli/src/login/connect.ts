import { createClient, type Client } from "#protocol";
import { currentLogin } from "./current-login.ts";

/** A client for the course's server. An ApiError that a command lets through is put plainly. */
export async function connect(): Promise<Client> {
  return createClient(await currentLogin());
}
