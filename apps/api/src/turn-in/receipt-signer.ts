/** Signs receipts. Ed25519 is deterministic, so a receipt is made again whenever it is shown. */
import type { Receipt } from "#protocol";
import { createPrivateKey, createPublicKey, generateKeyPairSync, sign, verify } from "node:crypto";

type Facts = Omit<Receipt, "signature">;

export interface ReceiptSigner {
  /** In PEM. */
  publicKey: string;
  sign(facts: Facts): string;
  verify(receipt: Receipt): boolean;
}

export function createReceiptKey(): string {
  return generateKeyPairSync("ed25519")
    .privateKey.export({ type: "pkcs8", format: "pem" })
    .toString();
}

/** Students keep receipts, so this can never change. docs/api.md describes it. */
function signedText({ id, login, assignment, receivedAt, sha256 }: Facts): Buffer {
  return Buffer.from(["umix-receipt-1", id, login, assignment, receivedAt, sha256, ""].join("\n"));
}

export function createReceiptSigner(receiptKey: string): ReceiptSigner {
  const privateKey = createPrivateKey(receiptKey);
  const publicKey = createPublicKey(privateKey);
  return {
    publicKey: publicKey.export({ type: "spki", format: "pem" }).toString(),
    sign: (facts) => sign(null, signedText(facts), privateKey).toString("base64url"),
    verify: (receipt) =>
      verify(null, signedText(receipt), publicKey, Buffer.from(receipt.signature, "base64url")),
  };
}
