import type { ReactNode } from "react";
import type { StudentAssignment, SubmissionSummary } from "#protocol";
import { SubmissionLink } from "../../report/links.tsx";
import { api } from "../../server/api.ts";
import { Action } from "../../ui/action.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Time } from "../../ui/time.tsx";
import { solutionNameIn } from "../../workbench/files/folder.ts";
import type { Workspace } from "../../workbench/workbench.tsx";

interface EarlierTurnInsProps {
  standing: StudentAssignment;
  workspace: Workspace;
  onClose: () => void;
}

export function EarlierTurnIns({ standing, workspace, onClose }: EarlierTurnInsProps): ReactNode {
  const { assignment } = workspace.folder;

  async function open({ id, number, language }: SubmissionSummary): Promise<void> {
    // The dialog is closed first, because it would hide the error message if opening fails.
    onClose();
    const { text } = await api.getSubmissionSource({ params: { id } });
    const name = assignment.languages.includes(language)
      ? solutionNameIn(assignment, language)
      : undefined;
    if (text === null || name === undefined)
      throw new Error(
        `Turn-in #${number} cannot be opened here, because it is not source code in a language that this assignment offers.`,
      );
    workspace.importFile({ name, text }, `Turn-in #${number}`);
  }

  return (
    <Dialog title="Your turn-ins" onClose={onClose}>
      <div className="stack tight">
        <p className="muted">
          Opening a turn-in replaces the code in the editor. Your current draft is kept as a copy.
        </p>
        {standing.submissions.map((submission) => {
          const { id, number, fileName, receivedAt } = submission;
          return (
            <div key={id} className="row spread">
              <span>
                <SubmissionLink id={id}>Turn-in #{number}</SubmissionLink> <code>{fileName}</code>{" "}
                <span className="muted">
                  <Time at={receivedAt} />
                </span>
              </span>
              <Action label={`Open #${number}`} variant="compact" run={() => open(submission)} />
            </div>
          );
        })}
      </div>
    </Dialog>
  );
}
