/**
 * Encrypts the drafts that are kept in the browser until they are saved to the server. They must
 * outlast an expired sign-in, but be unreadable to the machine's next user, so the server sends the
 * key only to the student who wrote them. Web Crypto is not used, because it is asynchronous and is
 * missing on pages served over plain HTTP.
 */
import { xchacha20poly1305 } from "@noble/ciphers/chacha.js";
import { bytesToHex, hexToBytes, managedNonce } from "@noble/ciphers/utils.js";
import type { Cipher } from "./local-storage.ts";

export function cipherWith(hexKey: string): Cipher {
  const cipher = managedNonce(xchacha20poly1305)(hexToBytes(hexKey));
  return {
    encrypt: (text) => bytesToHex(cipher.encrypt(new TextEncoder().encode(text))),
    decrypt(stored) {
      try {
        return new TextDecoder().decode(cipher.decrypt(hexToBytes(stored)));
      } catch {
        return null;
      }
    },
  };
}
