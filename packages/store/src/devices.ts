/**
 * Stores the pending requests of `umix login`, which a person approves in a browser, and lists the
 * machines (devices) that got a token in that way.
 */
import type { DeviceRequest } from "#protocol";
import type { Database } from "./database.ts";
import { isoTimestamp } from "./timestamps.ts";

export interface StoredDeviceRequest extends DeviceRequest {
  /** The hash of the secret with which `umix login` polls for approval. */
  hash: string;
  /** The hash of the session or token that approved the request, or null while it waits. */
  approvedBy: string | null;
}

/** Returns false, and stores nothing, if another request already has the same `code`. */
export async function insertDeviceRequest(
  db: Database,
  { hash, code, name, address }: DeviceRequest & { hash: string },
  expiresAt: Date,
): Promise<boolean> {
  const result = await db
    .insertInto("device_requests")
    .values({ hash, user_code: code, device_name: name, address, expires_at: expiresAt })
    .onConflict((conflict) => conflict.doNothing())
    .executeTakeFirstOrThrow();
  return result.numInsertedOrUpdatedRows === 1n;
}

export async function deleteExpiredDeviceRequests(db: Database, now: Date): Promise<void> {
  await db.deleteFrom("device_requests").where("expires_at", "<=", now).execute();
}

/** Counts the requests from this IP address. */
export async function countDeviceRequests(db: Database, address: string): Promise<number> {
  const { count } = await db
    .selectFrom("device_requests")
    .select((eb) => eb.fn.countAll().as("count"))
    .where("address", "=", address)
    .executeTakeFirstOrThrow();
  return Number(count);
}

export function findDeviceRequest(
  db: Database,
  by: { hash: string } | { code: string },
  now: Date,
): Promise<StoredDeviceRequest | undefined> {
  return db
    .selectFrom("device_requests")
    .select(["hash", "user_code as code", "device_name as name", "address"])
    .select("approved_by as approvedBy")
    .where((eb) => ("hash" in by ? eb("hash", "=", by.hash) : eb("user_code", "=", by.code)))
    .where("expires_at", ">", now)
    .executeTakeFirst();
}

export async function approveDeviceRequest(
  db: Database,
  hash: string,
  approverTokenHash: string,
): Promise<void> {
  await db
    .updateTable("device_requests")
    .set({ approved_by: approverTokenHash })
    .where("hash", "=", hash)
    .execute();
}

export async function deleteDeviceRequest(db: Database, hash: string): Promise<void> {
  await db.deleteFrom("device_requests").where("hash", "=", hash).execute();
}

/** Lists the person's devices, oldest first. */
export function listDevices(
  db: Database,
  personId: number,
): Promise<{ hash: string; name: string; createdAt: string }[]> {
  return db
    .selectFrom("tokens")
    .select(["hash", "device_name as name", isoTimestamp("created_at").as("createdAt")])
    .where("person_id", "=", personId)
    .where("kind", "=", "device")
    .$narrowType<{ name: string }>()
    .orderBy("created_at")
    .execute();
}
