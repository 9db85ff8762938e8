/** The RSA key with which this server signs its messages to an LTI platform, such as Canvas. */
import { getOrCreateLtiKey, type Database } from "#store";
import { SignJWT, calculateJwkThumbprint, type JWK, type JWTPayload } from "jose";
import { createPrivateKey, createPublicKey, generateKeyPair, type KeyObject } from "node:crypto";
import { promisify } from "node:util";

const SECONDS_VALID = 300;

/**
 * A token's issue time (`iat`) is set this many seconds in the past, because Moodle rejects a token
 * whose issue time is later than Moodle's clock.
 */
const SECONDS_OF_SKEW = 30;

async function makeKey(): Promise<string> {
  const { privateKey } = await promisify(generateKeyPair)("rsa", { modulusLength: 2048 });
  return privateKey.export({ type: "pkcs8", format: "pem" }).toString();
}

async function loadKey(db: Database): Promise<{ privateKey: KeyObject; jwk: JWK }> {
  const privateKey = createPrivateKey(await getOrCreateLtiKey(db, makeKey));
  const jwk = createPublicKey(privateKey).export({ format: "jwk" });
  return {
    privateKey,
    jwk: { ...jwk, kid: await calculateJwkThumbprint(jwk), alg: "RS256", use: "sig" },
  };
}

export async function publicKeys(db: Database): Promise<{ keys: JWK[] }> {
  return { keys: [(await loadKey(db)).jwk] };
}

export async function sign(db: Database, claims: JWTPayload): Promise<string> {
  const { privateKey, jwk } = await loadKey(db);
  const now = Math.floor(Date.now() / 1000);
  return new SignJWT({ ...claims, iat: now - SECONDS_OF_SKEW, exp: now + SECONDS_VALID })
    .setProtectedHeader({ alg: "RS256", typ: "JWT", kid: jwk.kid })
    .sign(privateKey);
}
