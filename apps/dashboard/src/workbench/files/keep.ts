/**
 * Adds files to the student's drafts without losing the text of any existing draft. This is used
 * for uploads, and when two versions of a draft conflict.
 */
import { isSameText } from "#student";
import type { SourceFile } from "#umix";
import type { WorkbenchAssignment } from "../part.ts";
import { numberedName } from "./names.ts";

/**
 * Saves the text under a numbered name, such as "ring-1.ts", and returns that name. If another
 * draft already has this text, it returns that draft's name and saves nothing.
 */
export function saveNumberedCopy(
  { drafts, kit }: WorkbenchAssignment,
  { name, text }: SourceFile,
): string {
  const { texts } = drafts.getState();
  const same = [...texts].find(
    ([other, existingText]) => other !== name && isSameText(text, existingText),
  );
  if (same !== undefined) return same[0];
  const kitFileNames = Object.keys(kit.files).map((path) => path.slice(path.indexOf("/") + 1));
  const unusedName = numberedName(name, [...texts.keys(), ...kitFileNames]);
  drafts.edit(unusedName, text);
  return unusedName;
}

/**
 * Writes the file's draft. If that replaces a different text, the old text is saved as a copy, and
 * the copy's name is returned.
 */
export function replaceDraft(
  assignment: WorkbenchAssignment,
  { name, text }: SourceFile,
): string | null {
  const before = assignment.drafts.getState().texts.get(name);
  const isReplaced = before !== undefined && !isSameText(text, before);
  const copy = isReplaced ? saveNumberedCopy(assignment, { name, text: before }) : null;
  assignment.drafts.edit(name, text);
  return copy;
}
