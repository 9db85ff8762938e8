/** The routes behind `umix login`, which follow OAuth's device authorization flow (RFC 8628). */
import * as store from "#store";
import type { Database, StoredDeviceRequest } from "#store";
import { randomInt } from "node:crypto";
import { hashOf, issueToken, newSecret, recordTokenChange } from "../accounts/tokens.ts";
import type { Handlers } from "../handler-types.ts";
import { requirePerson } from "../lookups.ts";
import { Refusal } from "../refusal.ts";

const CODE_LIFETIME_MINUTES = 10;
const POLL_SECONDS = 2;

/**
 * The maximum number of pending logins from one IP address. It is enough for a whole class, and
 * only bounds the size of the table.
 */
const MAX_PENDING_LOGINS = 2000;

/**
 * There are no vowels, so that a code spells no word, and no digits, which can be mistaken for
 * letters.
 */
const CODE_LETTERS = "BCDFGHJKLMNPQRSTVWXZ";

/** "bcdf ghjk" becomes "BCDF-GHJK". */
function normaliseCode(typed: string): string {
  const letters = typed.toUpperCase().replace(/[\s\p{Dash}]/gu, "");
  return `${letters.slice(0, 4)}-${letters.slice(4)}`;
}

function newCode(): string {
  const letters = Array.from({ length: 8 }, () => CODE_LETTERS[randomInt(CODE_LETTERS.length)]);
  return normaliseCode(letters.join(""));
}

const deviceIdOf = (hash: string): string => hash.slice(0, 12);

async function requirePendingLogin(
  db: Database,
  code: string,
  now: Date,
): Promise<StoredDeviceRequest> {
  const found = await store.findDeviceRequest(db, { code: normaliseCode(code) }, now);
  if (found?.approvedBy === null) return found;
  throw new Refusal(
    "not-found",
    `No login is waiting for that code. A code works once, for ${CODE_LIFETIME_MINUTES} minutes. Check it, or run umix login again.`,
  );
}

export const deviceHandlers = {
  async requestDeviceCode({ db, body: { name }, request: { ip: address }, publicUrl, now }) {
    await store.deleteExpiredDeviceRequests(db, now());
    if ((await store.countDeviceRequests(db, address)) >= MAX_PENDING_LOGINS) {
      const message = `Too many logins from this IP address are waiting for approval. Try again in ${CODE_LIFETIME_MINUTES} minutes.`;
      throw new Refusal("rate-limited", message, { retryAfterSeconds: CODE_LIFETIME_MINUTES * 60 });
    }
    const secret = newSecret();
    const hash = hashOf(secret);
    const expiresAt = new Date(now().getTime() + CODE_LIFETIME_MINUTES * 60_000);
    let code: string;
    do code = newCode();
    while (!(await store.insertDeviceRequest(db, { hash, code, name, address }, expiresAt)));
    const url = publicUrl === undefined ? null : `${publicUrl}/device`;
    return { secret, code, url, expiresAt: expiresAt.toISOString(), pollSeconds: POLL_SECONDS };
  },

  async collectDeviceToken({ db, body, now }) {
    const hash = hashOf(body.secret);
    const deniedOrExpiredError = new Refusal(
      "not-found",
      "The login was denied in the browser, or its code has expired. Run umix login again.",
    );
    const deviceRequest = await store.findDeviceRequest(db, { hash }, now());
    if (deviceRequest === undefined) throw deniedOrExpiredError;
    if (deviceRequest.approvedBy === null) return { token: null };

    // The request is read again under the lock, in case it was revoked or collected since the first
    // read.
    return store.withPeopleLock(db, async (trx) => {
      const approvingHash = (await store.findDeviceRequest(trx, { hash }, now()))?.approvedBy;
      const approvingCredential =
        approvingHash && (await store.findCredential(trx, approvingHash, now()));
      if (!approvingCredential || !approvingCredential.person.active) throw deniedOrExpiredError;
      await store.deleteDeviceRequest(trx, hash);
      const token = await issueToken(trx, approvingCredential.person.id, {
        kind: "device",
        deviceName: deviceRequest.name,
        // The device's token stays valid after the browser's session ends. It is revoked if the
        // credential with which the browser signed in (a token or a linked account) is revoked.
        parentHash:
          approvingCredential.kind === "session"
            ? approvingCredential.parentHash
            : approvingCredential.hash,
        accountId: approvingCredential.accountId,
      });
      return { token };
    });
  },

  async getDeviceRequest({ db, authenticator, request, params, now }) {
    await authenticator.limitDeviceCodeAttempts(request);
    return requirePendingLogin(db, params.code, now());
  },

  async approveDevice({ db, authenticator, request, caller, credential, params, now }) {
    await authenticator.limitDeviceCodeAttempts(request);
    await store.withPeopleLock(db, async (trx) => {
      const { hash, name } = await requirePendingLogin(trx, params.code, now());
      await store.approveDeviceRequest(trx, hash, credential.hash);
      const change = { action: "device.approve", subjectId: caller.id, after: { name } };
      await recordTokenChange(trx, caller, change);
    });
    return { done: true };
  },

  async refuseDevice({ db, authenticator, request, params, now }) {
    await authenticator.limitDeviceCodeAttempts(request);
    await store.deleteDeviceRequest(db, (await requirePendingLogin(db, params.code, now())).hash);
    return { done: true };
  },

  async listDevices({ db, credential, params }) {
    const stored = await store.listDevices(db, (await requirePerson(db, params.login)).id);
    const devices = stored.map(({ hash, ...device }) => ({
      ...device,
      id: deviceIdOf(hash),
      current: hash === credential.hash,
    }));
    return { devices };
  },

  revokeDevice: ({ db, caller, params }) =>
    store.withPeopleLock(db, async (trx) => {
      const { id, login } = await requirePerson(trx, params.login);
      const device = (await store.listDevices(trx, id)).find(
        ({ hash }) => deviceIdOf(hash) === params.id,
      );
      if (!device) throw new Refusal("not-found", `${login} has no device ${params.id}.`);
      await store.deleteToken(trx, device.hash);
      const change = { action: "device.revoke", subjectId: id, before: { name: device.name } };
      await recordTokenChange(trx, caller, change);
      return { done: true as const };
    }),
} satisfies Partial<Handlers>;
