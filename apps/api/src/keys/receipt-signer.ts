/**
 * Signs receipts, which prove that a student turned in a file at a given time. Ed25519 is
 * deterministic, so a signature is not stored, but computed again whenever the receipt is shown.
 */
import type { Receipt } from "#protocol";
import { createPrivateKey, createPublicKey, generateKeyPairSync, sign, verify } from "node:crypto";

type UnsignedReceipt = Omit<Receipt, "signature">;

export interface ReceiptSigner {
  /** The public key, in PEM. */
  publicKey: string;
  sign(unsignedReceipt: UnsignedReceipt): string;
  verify(receipt: Receipt): boolean;
}

export function createReceiptKey(): string {
  return generateKeyPairSync("ed25519")
    .privateKey.export({ type: "pkcs8", format: "pem" })
    .toString();
}

/**
 * Returns the text that is signed. Students keep their receipts, so this format can never change.
 * docs/api.md describes it.
 */
function signedText({ id, login, assignment, receivedAt, sha256 }: UnsignedReceipt): Buffer {
  return Buffer.from(["umix-receipt-1", id, login, assignment, receivedAt, sha256, ""].join("\n"));
}

export function createReceiptSigner(receiptKey: string): ReceiptSigner {
  const privateKey = createPrivateKey(receiptKey);
  const publicKey = createPublicKey(privateKey);
  return {
    publicKey: publicKey.export({ type: "spki", format: "pem" }).toString(),
    sign: (unsignedReceipt) =>
      sign(null, signedText(unsignedReceipt), privateKey).toString("base64url"),
    verify: (receipt) =>
      verify(null, signedText(receipt), publicKey, Buffer.from(receipt.signature, "base64url")),
  };
}
