import { receiptSchema, type Receipt } from "./schemas/submissions.ts";

/**
 * Finds a receipt in pasted text such as an email, where it may be quoted, wrapped or have curled
 * quotes. Returns null if there is none.
 */
export function receiptIn(text: string): Receipt | null {
  const plain = text.replace(/[“”]/g, '"').replace(/^(> ?)+|\s/gm, "");
  try {
    const json = plain.slice(plain.indexOf("{"), plain.lastIndexOf("}") + 1);
    return receiptSchema.parse(JSON.parse(json));
  } catch {
    return null;
  }
}
