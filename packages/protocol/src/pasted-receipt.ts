import { receiptSchema, type Receipt } from "./schemas/submissions.ts";

/**
 * Finds a turn-in's receipt (JSON) in pasted text such as an email, where its lines may be wrapped
 * or start with ">", and its quotation marks may be curly. Returns null if there is none.
 */
export function parsePastedReceipt(text: string): Receipt | null {
  const plain = text.replace(/[“”]/g, '"').replace(/^(> ?)+|\s/gm, "");
  try {
    const json = plain.slice(plain.indexOf("{"), plain.lastIndexOf("}") + 1);
    return receiptSchema.parse(JSON.parse(json));
  } catch {
    return null;
  }
}
