/** The bundled kits, as students get them. */
import { kitOf, loadBundledGrader } from "#engine";
import { KINDS, languagesOf } from "#kinds";
import { filesInLanguage } from "#student";

const graders = await Promise.all(KINDS.map(({ grader }) => loadBundledGrader(grader)));

export const KITS = graders.flatMap((grader) =>
  languagesOf(grader.judge.kind).map((language) => ({
    name: grader.name,
    language,
    grader,
    files: filesInLanguage(kitOf(grader.files).files, language),
  })),
);

/** A worked example stands on an indented line after a bold one. Other workloads follow --workload. */
export function workloadsIn(files: Record<string, string>): string[] {
  const text = Object.values(files).join("\n");
  const worked = text.matchAll(/^\*\*.*\n\n {4}(.*)/gm);
  const quoted = text.matchAll(/--workload '(\w[^']*)'/g);
  return [...new Set([...worked, ...quoted].map(([, workload]) => workload))];
}
