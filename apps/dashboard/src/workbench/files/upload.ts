import type { BrowserEngine } from "#browser";
import { draftNameSchema } from "#protocol";
import { isSourceName, isWorkloadName, kindOfSolution } from "#student";
import { languageOf, type SourceFile } from "#umix";
import { LANGUAGE_NAMES } from "../../text/labels.ts";
import type { WorkbenchAssignment } from "../part.ts";
import { solutionNameIn } from "./folder.ts";

/**
 * At most this many bytes of an upload are read, so that a huge file cannot fill memory. The limit
 * for a source file is much lower, and is checked later.
 */
const MAX_UPLOAD_BYTES_READ = 16 * 2 ** 20;

/** Says why a file of this name is not allowed in the assignment, or returns null if it is. */
export function problemWithName(
  { name: assignment, languages }: WorkbenchAssignment,
  name: string,
): string | null {
  if (!isSourceName(name) && !isWorkloadName(name))
    return "The name must end in .ts or .c for a program, or in .workload for a workload.";
  if (isSourceName(name) && !languages.includes(languageOf(name)))
    return `Your course does not offer ${assignment} in ${LANGUAGE_NAMES[languageOf(name)]}.`;
  const issue = draftNameSchema.safeParse(name).error?.issues[0];
  return issue === undefined ? null : `The name ${issue.message}.`;
}

/**
 * Decodes an uploaded file as the command-line tools do. If the file is a solution, it is renamed
 * to the assignment's name for that file, such as mykernel1.ts.
 */
export async function readUploaded(
  engine: BrowserEngine,
  assignment: WorkbenchAssignment,
  chosen: File,
): Promise<SourceFile> {
  const bytes = new Uint8Array(await chosen.slice(0, MAX_UPLOAD_BYTES_READ).arrayBuffer());
  const name = chosen.name.replace(/[^\w .-]/g, "_");
  const source = await engine.read({ name, bytes });
  if (!source.ok)
    throw new Error(source.errors.map(({ message, hint }) => `${message} ${hint ?? ""}`).join(" "));
  const problem = problemWithName(assignment, name);
  if (problem !== null) throw new Error(problem);

  const solutionKind = isSourceName(name) ? kindOfSolution(source.file) : undefined;
  if (solutionKind === undefined) return source.file;
  if (solutionKind !== assignment.kind)
    throw new Error(
      `This file is a solution to ${solutionKind.grader}. Upload it in that assignment's workbench.`,
    );
  return { ...source.file, name: solutionNameIn(assignment, languageOf(name)) ?? name };
}
