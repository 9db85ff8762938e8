import { receiptSchema, type Receipt } from "./schemas/submissions.ts";

/** The receipt in an email: amid other text, quoted, wrapped, or with curled quotes. Null if none. */
export function receiptIn(text: string): Receipt | null {
  const plain = text.replace(/[“”]/g, '"').replace(/^(> ?)+|\s/gm, "");
  try {
    const json = plain.slice(plain.indexOf("{"), plain.lastIndexOf("}") + 1);
    return receiptSchema.parse(JSON.parse(json));
  } catch {
    return null;
  }
}
