/** Reads a kind's guest, which is the bundled script that runs Umix and the student's code. */
import { readFileSync } from "node:fs";
import { installedPath } from "#installation";

const guests = new Map<string, string>();

export function readGuest(kind: string): string {
  const source =
    guests.get(kind) ?? readFileSync(installedPath("dist", `guest-${kind}.js`), "utf8");
  guests.set(kind, source);
  return source;
}
