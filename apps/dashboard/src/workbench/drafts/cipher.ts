/**
 * Unsent work must outlive a lost session, and the next person at the machine must not be able to
 * read it. So it is stored under a key that the server gives only to its author. Web Crypto will
 * not do: it is asynchronous, and a page on plain HTTP lacks it.
 */
import { xchacha20poly1305 } from "@noble/ciphers/chacha.js";
import { bytesToHex, hexToBytes, managedNonce } from "@noble/ciphers/utils.js";
import type { Cipher } from "./shelf.ts";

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
