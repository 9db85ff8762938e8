import { expect, test } from "vitest";
import { LONG_TEXTS } from "../../../../test/support/long-texts.ts";
import { parseTime } from "../../src/policy/typed-time.ts";

test.each(LONG_TEXTS)("a time with 256 KiB of %s in it is read or refused", (_, text) => {
  const read = () => parseTime(`17 Jan 2027 ${text} 22:00`, "UTC");
  if (text.trim() === "") expect(read()).toBe("2027-01-17T22:00:00.000Z");
  else expect(read).toThrow("is too long for a time");
});
