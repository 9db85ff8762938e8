import type { Device } from "#protocol";
import { escapeLine } from "../../../terminal/escape.ts";
import { print, printJson, printToStderr } from "../../../terminal/print.ts";
import { formatTable, type Column } from "../../../terminal/table.ts";
import { formatTime } from "../../../terminal/time.ts";
import { connectToCourseServer } from "./folder-server.ts";
import { timeoutOption } from "./timeout.ts";

export interface DevicesOptions {
  revoke?: string;
  login?: string;
  json?: true;
}

const COLUMNS: Column<Device>[] = [
  { heading: "Id", cell: ({ id }) => id },
  { heading: "Device", cell: ({ name, current }) => (current ? `${name} (this one)` : name) },
  { heading: "Logged in", cell: ({ createdAt }) => formatTime(createdAt) },
];

export async function devices({ revoke: id, json, ...options }: DevicesOptions): Promise<void> {
  const client = await connectToCourseServer();
  const login = options.login ?? (await client.getMe(timeoutOption())).person.login;
  if (id !== undefined) {
    await client.revokeDevice({ params: { login, id }, ...timeoutOption() });
    if (json) printJson({ login, revoked: id });
    else print(escapeLine(`Device ${id} is logged out.`));
    return;
  }
  const { devices: rows } = await client.listDevices({ params: { login }, ...timeoutOption() });
  if (json) rows.forEach((row) => printJson(row));
  else if (rows.length === 0) printToStderr(escapeLine(`${login} has no logged-in devices.`));
  else print(formatTable(rows, COLUMNS));
}
