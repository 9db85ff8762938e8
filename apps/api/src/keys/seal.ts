/**
 * Encrypts and authenticates (seals) values that a browser holds for a while, so that the browser
 * can neither read nor change them.
 */
import { EncryptJWT, errors, jwtDecrypt } from "jose";
import { hkdfSync } from "node:crypto";
import type { z } from "zod";

export interface Sealer {
  /**
   * Encrypts `value`. `purpose` is a label, such as a cookie's name, that `open` must be given too.
   */
  seal(purpose: string, value: unknown, lifetimeSeconds: number): Promise<string>;
  /**
   * Returns undefined if the sealed value is absent, altered, expired or sealed for another
   * purpose.
   */
  open<Value>(
    purpose: string,
    sealed: string | undefined,
    schema: z.ZodType<Value>,
  ): Promise<Value | undefined>;
  /**
   * Derives a key, in hex. A purpose always gets the same key, which reveals nothing of the keys
   * for other purposes.
   */
  keyFor(purpose: string): string;
}

/** The key comes from the course's secret, so every server of the course opens the same values. */
export function createSealer(courseSecret: string, now: () => Date): Sealer {
  const key = new Uint8Array(hkdfSync("sha256", courseSecret, "", "umix sealed values", 32));
  return {
    keyFor: (purpose) =>
      Buffer.from(hkdfSync("sha256", courseSecret, "", `umix key: ${purpose}`, 32)).toString("hex"),

    seal: (purpose, value, lifetimeSeconds) =>
      new EncryptJWT({ value })
        .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
        .setAudience(purpose)
        .setExpirationTime(new Date(now().getTime() + lifetimeSeconds * 1000))
        .encrypt(key),

    async open(purpose, sealed, schema) {
      try {
        const { payload } = await jwtDecrypt(sealed ?? "", key, {
          audience: purpose,
          currentDate: now(),
          keyManagementAlgorithms: ["dir"],
          contentEncryptionAlgorithms: ["A256GCM"],
        });
        return schema.safeParse(payload.value).data;
      } catch (error) {
        if (error instanceof errors.JOSEError) return undefined;
        throw error;
      }
    },
  };
}
