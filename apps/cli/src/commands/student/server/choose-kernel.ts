import { languageOf, type Kind } from "#umix";
import { Failure } from "../../../failure.ts";
import { printToStderr } from "../../../terminal/print.ts";
import { ask, canAsk } from "../../../terminal/prompt.ts";
import { candidateKernels, warnOfOtherKernels } from "../folder/find-kernel.ts";

import { connectToCourseServer } from "./folder-server.ts";
import { timeoutOption } from "./timeout.ts";

/**
 * Chooses the file to turn in when the student names none. If several files have been edited, it
 * asks which to turn in, since a wrong guess could replace a good turn-in.
 */
export async function chooseKernel(kind: Kind, assignment: string): Promise<string> {
  const candidates = await candidateKernels(kind);
  const accepted =
    candidates.length > 1 ? await filterByAcceptedLanguage(candidates, assignment) : [];
  if (accepted.length > 1) return askWhich(accepted, kind);
  // If the course accepts none of the files' languages, the first file is sent anyway, and the
  // server explains its refusal.
  const kernel = accepted[0] ?? candidates[0];
  await warnOfOtherKernels(kernel, kind);
  return kernel;
}

async function filterByAcceptedLanguage(kernels: string[], name: string): Promise<string[]> {
  const params = { assignment: name };
  const client = await connectToCourseServer();
  const assignment = await client.getAssignment({ params, ...timeoutOption(5) }).catch(() => null);
  return kernels.filter((name) => assignment?.languages.includes(languageOf(name)) ?? true);
}

async function askWhich(kernels: string[], { number }: Kind): Promise<string> {
  const editedFilesMessage = `You have edited ${kernels.toSorted().join(" and ")}.`;
  if (canAsk()) {
    printToStderr(editedFilesMessage);
    for (const [index, name] of kernels.entries()) {
      printToStderr(`  ${index + 1}  ${name}${index === 0 ? " (saved last)" : ""}`);
    }
    const answer = await ask("Which one do you want to turn in? Type its number: ");
    const chosen = kernels.find((name, index) => [name, `${index + 1}`].includes(answer));
    if (chosen !== undefined) return chosen;
  }
  throw new Failure(
    editedFilesMessage,
    `Name the one to turn in, as in turninprogram${number} ${kernels[0]}.`,
  );
}
