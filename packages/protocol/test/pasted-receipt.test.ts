import { expect, test } from "vitest";
import { LONG_TEXTS } from "../../../test/support/long-texts.ts";
import { parsePastedReceipt } from "../src/pasted-receipt.ts";

const receipt = {
  id: "1",
  login: "a>da",
  assignment: "pa1",
  receivedAt: "2027-01-18T05:59:00.000Z",
  sha256: "ab".repeat(32),
  signature: "c-d_".repeat(20),
};
const saved = JSON.stringify(receipt, null, 2);

test.each([
  ["quoted twice", saved.replace(/^/gm, "> > ")],
  ["wrapped inside its values", saved.replace(/.{40}/g, "$&\r\n")],
  ["with curled quotes, in a letter", `Hello,\n${saved.replace(/"(.*?)"/g, "“$1”")}\nAda`],
])("a receipt is found when it is %s", (_, text) =>
  expect(parsePastedReceipt(text)).toEqual(receipt),
);

test.each(["", "{}", saved.slice(0, -9)])("%j holds no receipt", (text) =>
  expect(parsePastedReceipt(text)).toBeNull(),
);

test.each([...LONG_TEXTS, ["marks of quotation", "> ".repeat(128 * 1024)]])(
  "a receipt is found amid 256 KiB of %s",
  (_, text) => expect(parsePastedReceipt(`${text}${saved}${text}`)).toEqual(receipt),
);
