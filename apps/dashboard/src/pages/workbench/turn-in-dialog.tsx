import { useEffect, useState, type ReactNode } from "react";
import type { BrowserEngine } from "#browser";
import type { Submission } from "#protocol";
import { describeError } from "../../server/api.ts";
import type { Send } from "../../server/send.ts";
import { useCourse } from "../../shell/course.ts";
import { Dialog } from "../../ui/dialog.tsx";
import { Checkbox } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { isUnchangedFromKit, type Folder } from "../../workbench/files/folder.ts";
import { fetchLateWarning, reasonForZero } from "./turn-in-warnings.ts";
import { TurnInReceipt } from "./turn-in-receipt.tsx";

interface TurnInDialogProps {
  engine: BrowserEngine;
  folders: Folder[];
  /** The folder that is open in the editor. */
  openFolder: Folder;
  onClose: () => void;
}

/** A solution that the student can tick to turn it in. */
interface Candidate {
  folder: Folder;
  zeroWarning: Promise<string | null>;
}

type TurnInOutcome = { folder: Folder } & ({ submission: Submission } | { error: Error });

/**
 * Returns the warnings about a file: that it would score zero, and what its lateness would cost.
 * The cost is fetched last, because checking the file can take seconds, and another late day may
 * begin in that time.
 */
async function turnInWarningsOf(
  { folder, zeroWarning }: Candidate,
  login: string,
): Promise<string[]> {
  const warnings = [await zeroWarning, await fetchLateWarning(folder, login)];
  return warnings.filter((warning) => warning !== null);
}

async function sendOne(folder: Folder, send: Send): Promise<TurnInOutcome> {
  const { name, text } = folder.solution;
  const file = { name, bytes: new TextEncoder().encode(text) };
  try {
    return {
      folder,
      submission: await send.turnIn({ params: { assignment: folder.assignment.name }, file }),
    };
  } catch (error) {
    return { folder, error: error as Error };
  }
}

/**
 * A dialog that turns in the solution files that the student ticks. There is one file for each part
 * of the assignment, such as pa3 and pa3-road. The files are sent as they were when it opened.
 */
export function TurnInDialog({
  engine,
  folders,
  openFolder,
  onClose,
}: TurnInDialogProps): ReactNode {
  const { login } = useCourse().me.person;
  const [candidates] = useState(() =>
    folders.map((folder): Candidate => ({ folder, zeroWarning: reasonForZero(engine, folder) })),
  );
  // A part whose file has not been edited in the browser starts unticked, because its starter file
  // could replace real work that was turned in from the command line. If no file has been edited,
  // the part that is open in the editor is ticked.
  const [chosen, setChosen] = useState(() => {
    const edited = candidates.filter(({ folder }) => !isUnchangedFromKit(folder, folder.solution));
    return edited.length > 0 ? edited : candidates.filter(({ folder }) => folder === openFolder);
  });
  const [warnings, setWarnings] = useState(new Map<Candidate, string[]>());
  const [outcomes, setOutcomes] = useState<TurnInOutcome[] | null>(null);

  useEffect(() => {
    for (const one of candidates) {
      void turnInWarningsOf(one, login).then((found) =>
        setWarnings((all) => new Map(all).set(one, found)),
      );
    }
  }, [candidates, login]);

  const shownWarnings = chosen.flatMap((one) => warnings.get(one) ?? []);

  async function submit(send: Send): Promise<TurnInOutcome[]> {
    if (chosen.length === 0) throw new Error("Choose a file to turn in.");
    const fresh = await Promise.all(
      chosen.map(async (one) => [one, await turnInWarningsOf(one, login)] as const),
    );
    setWarnings((all) => new Map([...all, ...fresh]));
    if (fresh.some(([, found]) => found.some((warning) => !shownWarnings.includes(warning))))
      throw new Error(
        "Nothing has been turned in yet. Read the new warning above, and then either turn in anyway or cancel.",
      );
    const sent: TurnInOutcome[] = [];
    for (const { folder } of chosen) sent.push(await sendOne(folder, send));
    const errors = sent.flatMap((outcome) => ("error" in outcome ? [outcome.error] : []));
    if (errors[0] && errors.length === sent.length) throw errors[0];
    return sent;
  }

  function choose(candidate: Candidate, isChosen: boolean): void {
    setChosen(candidates.filter((one) => (one === candidate ? isChosen : chosen.includes(one))));
  }

  if (outcomes !== null) return <Receipts outcomes={outcomes} onClose={onClose} />;
  return (
    <Dialog title="Turn in" onClose={onClose}>
      <Form
        submitLabel={shownWarnings.length > 0 ? "Turn in anyway" : "Turn in"}
        submit={(_, send) => submit(send)}
        onDone={setOutcomes}
        onCancel={onClose}
      >
        {candidates.map((candidate) => {
          const { assignment, solution } = candidate.folder;
          const isUnchanged = isUnchangedFromKit(candidate.folder, solution);
          const checking = warnings.has(candidate) ? "" : "It is being checked…";
          const isChosen = chosen.includes(candidate);
          return (
            <div key={assignment.name} className="stack tight">
              <Checkbox
                label={`${solution.name}, for ${assignment.title}`}
                hint={
                  isUnchanged
                    ? "You have not edited this file in the browser."
                    : checking || "You may turn in again later."
                }
                checked={isChosen}
                onChange={({ target }) => choose(candidate, target.checked)}
              />
              {isChosen &&
                warnings.get(candidate)?.map((warning) => (
                  <Notice key={warning} tone="warn" role="alert">
                    {warning}
                  </Notice>
                ))}
            </div>
          );
        })}
      </Form>
    </Dialog>
  );
}

function Receipts({
  outcomes,
  onClose,
}: {
  outcomes: TurnInOutcome[];
  onClose: () => void;
}): ReactNode {
  return (
    <Dialog title={outcomes.length > 1 ? "Your receipts" : "Your receipt"} onClose={onClose}>
      <div className="stack">
        {outcomes.map((outcome) => {
          const { name } = outcome.folder.solution;
          if ("submission" in outcome)
            return <TurnInReceipt key={name} submission={outcome.submission} />;
          return (
            <Notice
              key={name}
              tone="bad"
              role="alert"
              title={`The server did NOT confirm that it received ${name}`}
            >
              {describeError(outcome.error)}
            </Notice>
          );
        })}
        <div className="row end">
          <button type="button" className="button" onClick={onClose}>
            Done
          </button>
        </div>
      </div>
    </Dialog>
  );
}
