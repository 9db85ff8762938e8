import type { Kit } from "#protocol";
import { kindNamed, kindsOfAssignmentNumber, siblingPartName } from "#kinds";
import type { Kind, Language } from "#umix";
import type { Drafts } from "./drafts/drafts.ts";

/**
 * One assignment, with its starter files (its kit) and the student's drafts. Assignments with the
 * same number, such as pa3 and pa3-road, are called parts, and are shown together in one workbench
 * (the in-browser editor).
 */
export interface WorkbenchAssignment {
  name: string;
  title: string;
  kind: Kind;
  languages: Language[];
  kit: Kit;
  drafts: Drafts;
}

/**
 * Returns `one` and the assignments that are turned in together with it, in the order of their
 * kinds.
 */
export function allPartsOf<Assignment extends { name: string; kind?: string | undefined }>(
  one: Assignment,
  all: readonly Assignment[],
): Assignment[] {
  const ownKind = kindNamed(one.kind);
  return kindsOfAssignmentNumber(ownKind.number).flatMap((kind) => {
    if (kind === ownKind) return [one];
    return all.filter(
      (other) => other.name === siblingPartName(one.name, kind) && kindNamed(other.kind) === kind,
    );
  });
}
