import { expect, test } from "vitest";
import { readGraderFolder } from "../../../src/pages/graders/grader-folder.ts";

const folderWith = (manifest) => new Map([["grader.json", new Blob([manifest])]]);

test("a manifest keeps its accents, or is refused: its code page is never guessed", async () => {
  const utf16 = Buffer.from("\ufeffé", "utf16le");
  expect(await readGraderFolder(folderWith(utf16))).toEqual({ "grader.json": "é" });
  await expect(readGraderFolder(folderWith(Buffer.from("é", "latin1")))).rejects.toThrow("UTF-8");
});
