import { execFileSync } from "node:child_process";
import { lchown, readdir, stat } from "node:fs/promises";
import { join } from "node:path";

export interface SystemAccount {
  uid: number;
  gid: number;
}

/**
 * PostgreSQL refuses to run as root. If we are root, this returns the account to run it as, and
 * makes that account the owner of `postgresFolder`. Otherwise it returns null.
 */
export async function prepareServerAccount(postgresFolder: string): Promise<SystemAccount | null> {
  if (process.getuid?.() !== 0) return null;
  const { uid, gid } = await stat(postgresFolder);
  if (uid !== 0) return { uid, gid };
  const nobody = { uid: idOfNobody("-u"), gid: idOfNobody("-g") };
  // The owner of `postgresFolder` itself is changed last. If this is interrupted, `postgresFolder`
  // is still root's, and the next start does it all again.
  for (const name of await readdir(postgresFolder, { recursive: true }))
    await changeOwner(join(postgresFolder, name), nobody);
  await changeOwner(postgresFolder, nobody);
  return nobody;
}

export async function changeOwner(path: string, account: SystemAccount | null): Promise<void> {
  if (account !== null) await lchown(path, account.uid, account.gid);
}

function idOfNobody(flag: "-u" | "-g"): number {
  return Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
}
