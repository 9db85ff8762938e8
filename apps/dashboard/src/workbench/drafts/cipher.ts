/**
 * Encrypts unsent work in the browser's storage. That work must survive a lost session, but the
 * next person at the machine must not be able to read it, so the server gives the key only to its
 * author. Web Crypto is not used, because it is asynchronous and is missing on pages served over
 * plain HTTP.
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
