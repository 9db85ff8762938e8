import { ApiError, type Client, type NamedFile } from "#protocol";
import { client, isReadOnlyRoute, type ReadOnlyRouteName } from "./client.ts";

/**
 * The client for the read-only routes. Routes that change data are called only through the `Form`
 * and `Action` components.
 */
export const api = Object.fromEntries(
  Object.entries(client).filter(([name]) => isReadOnlyRoute(name)),
) as Pick<Client, ReadOnlyRouteName>;

export function hasCode(error: unknown, ...codes: ApiError["code"][]): boolean {
  return error instanceof ApiError && codes.includes(error.code);
}

/** Returns an error's message, followed by a line for each of its details. */
export function describeError(error: Error): string {
  return [error.message, ...(error instanceof ApiError ? error.details : [])].join("\n");
}

export async function readUpload(file: File): Promise<NamedFile> {
  try {
    return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  } catch (cause) {
    throw new Error(`${file.name} was moved or changed after you chose it. Choose it again.`, {
      cause,
    });
  }
}
