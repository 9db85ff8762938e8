/**
 * Adds files to the student's drafts without losing the text of any existing draft. This is used
 * for uploads, and when two versions of a draft conflict.
 */
import { isSameText } from "#student";
import type { SourceFile } from "#umix";
import type { Part } from "../part.ts";
import { numberedName } from "./names.ts";

/**
 * Saves the text under a numbered name, such as "ring-1.ts", and returns that name. If another
 * draft already has this text, it returns that draft's name and saves nothing.
 */
export function saveNumberedCopy({ drafts, kit }: Part, { name, text }: SourceFile): string {
  const { texts } = drafts.read();
  const same = [...texts].find(([other, present]) => other !== name && isSameText(text, present));
  if (same !== undefined) return same[0];
  const handedOut = Object.keys(kit.files).map((path) => path.slice(path.indexOf("/") + 1));
  const free = numberedName(name, [...texts.keys(), ...handedOut]);
  drafts.edit(free, text);
  return free;
}

/**
 * Writes the file's draft. If that replaces a different text, the old text is saved as a copy, and
 * the copy's name is returned.
 */
export function replaceDraft(part: Part, { name, text }: SourceFile): string | null {
  const before = part.drafts.read().texts.get(name);
  const isReplaced = before !== undefined && !isSameText(text, before);
  const copy = isReplaced ? saveNumberedCopy(part, { name, text: before }) : null;
  part.drafts.edit(name, text);
  return copy;
}
