/** The ways in which a text enters a folder other than by typing. None of them loses a draft. */
import { isSameText } from "#student";
import type { SourceFile } from "#umix";
import type { Part } from "../part.ts";
import { numberedName } from "./names.ts";

/** Adds the text under the file's name with a number, unless another draft has that text. Returns where it is. */
export function keepCopy({ drafts, kit }: Part, { name, text }: SourceFile): string {
  const { texts } = drafts.read();
  const same = [...texts].find(([other, present]) => other !== name && isSameText(text, present));
  if (same !== undefined) return same[0];
  const handedOut = Object.keys(kit.files).map((path) => path.slice(path.indexOf("/") + 1));
  const free = numberedName(name, [...texts.keys(), ...handedOut]);
  drafts.edit(free, text);
  return free;
}

/** Writes the file. Returns the name of the copy that has the draft which it replaced, if any. */
export function replaceDraft(part: Part, { name, text }: SourceFile): string | null {
  const before = part.drafts.read().texts.get(name);
  const isReplaced = before !== undefined && !isSameText(text, before);
  const copy = isReplaced ? keepCopy(part, { name, text: before }) : null;
  part.drafts.edit(name, text);
  return copy;
}
