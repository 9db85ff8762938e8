import { useEffect, useState, type ReactNode } from "react";
import type { Engine } from "#browser";
import type { Submission } from "#protocol";
import { describeError } from "../../server/api.ts";
import type { Send } from "../../server/send.ts";
import { useCourse } from "../../shell/course.ts";
import { Dialog } from "../../ui/dialog.tsx";
import { Checkbox } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { isAsHandedOut, type Folder } from "../../workbench/files/folder.ts";
import { lateCostOf, reasonForZero } from "./concerns.ts";
import { Received } from "./received.tsx";

interface TurnInDialogProps {
  engine: Engine;
  folders: Folder[];
  /** The one that is on the screen. */
  shown: Folder;
  onClose: () => void;
}

interface Candidate {
  folder: Folder;
  zero: Promise<string | null>;
}

type Outcome = { folder: Folder } & ({ submission: Submission } | { error: Error });

/** The cost of lateness is asked for last, because the check can take seconds, and a day can end in them. */
async function concernsOf({ folder, zero }: Candidate, login: string): Promise<string[]> {
  const concerns = [await zero, await lateCostOf(folder, login)];
  return concerns.filter((concern) => concern !== null);
}

async function sendOne(folder: Folder, send: Send): Promise<Outcome> {
  const { name, text } = folder.solution;
  const file = { name, bytes: new TextEncoder().encode(text) };
  try {
    return {
      folder,
      submission: await send.turnIn({ params: { assignment: folder.part.name }, file }),
    };
  } catch (error) {
    return { folder, error: error as Error };
  }
}

/** Sends each part's solution, as it was when the dialog opened. */
export function TurnInDialog({ engine, folders, shown, onClose }: TurnInDialogProps): ReactNode {
  const { login } = useCourse().me.person;
  const [candidates] = useState(() =>
    folders.map((folder): Candidate => ({ folder, zero: reasonForZero(engine, folder) })),
  );
  // The skeleton of a part that was not begun here could displace a turn-in that came by the command.
  const [chosen, setChosen] = useState(() => {
    const begun = candidates.filter(({ folder }) => !isAsHandedOut(folder, folder.solution));
    return begun.length > 0 ? begun : candidates.filter(({ folder }) => folder === shown);
  });
  const [concerns, setConcerns] = useState(new Map<Candidate, string[]>());
  const [outcomes, setOutcomes] = useState<Outcome[] | null>(null);

  useEffect(() => {
    for (const one of candidates) {
      void concernsOf(one, login).then((found) =>
        setConcerns((all) => new Map(all).set(one, found)),
      );
    }
  }, [candidates, login]);

  const told = chosen.flatMap((one) => concerns.get(one) ?? []);

  async function submit(send: Send): Promise<Outcome[]> {
    if (chosen.length === 0) throw new Error("Choose a file to turn in.");
    const fresh = await Promise.all(
      chosen.map(async (one) => [one, await concernsOf(one, login)] as const),
    );
    setConcerns((all) => new Map([...all, ...fresh]));
    if (fresh.some(([, found]) => found.some((concern) => !told.includes(concern))))
      throw new Error("Nothing has been turned in yet. Read the warning above, and then decide.");
    const sent: Outcome[] = [];
    for (const { folder } of chosen) sent.push(await sendOne(folder, send));
    const errors = sent.flatMap((outcome) => ("error" in outcome ? [outcome.error] : []));
    if (errors[0] && errors.length === sent.length) throw errors[0];
    return sent;
  }

  function choose(candidate: Candidate, isChosen: boolean): void {
    setChosen(candidates.filter((one) => (one === candidate ? isChosen : chosen.includes(one))));
  }

  if (outcomes !== null) return <Outcomes outcomes={outcomes} onClose={onClose} />;
  return (
    <Dialog title="Turn in" onClose={onClose}>
      <Form
        submitLabel={told.length > 0 ? "Turn in anyway" : "Turn in"}
        submit={(_, send) => submit(send)}
        onDone={setOutcomes}
        onCancel={onClose}
      >
        {candidates.map((candidate) => {
          const { part, solution } = candidate.folder;
          const isUnchanged = isAsHandedOut(candidate.folder, solution);
          const checking = concerns.has(candidate) ? "" : "It is being checked…";
          const isChosen = chosen.includes(candidate);
          return (
            <div key={part.name} className="stack tight">
              <Checkbox
                label={`${solution.name}, for ${part.title}`}
                hint={
                  isUnchanged
                    ? "You have not changed this file here."
                    : checking || "You may turn in again later."
                }
                checked={isChosen}
                onChange={({ target }) => choose(candidate, target.checked)}
              />
              {isChosen &&
                concerns.get(candidate)?.map((concern) => (
                  <Notice key={concern} tone="warn" role="alert">
                    {concern}
                  </Notice>
                ))}
            </div>
          );
        })}
      </Form>
    </Dialog>
  );
}

function Outcomes({ outcomes, onClose }: { outcomes: Outcome[]; onClose: () => void }): ReactNode {
  return (
    <Dialog title={outcomes.length > 1 ? "Your receipts" : "Your receipt"} onClose={onClose}>
      <div className="stack">
        {outcomes.map((outcome) => {
          const { name } = outcome.folder.solution;
          if ("submission" in outcome)
            return <Received key={name} submission={outcome.submission} />;
          return (
            <Notice key={name} tone="bad" role="alert" title={`There is NO receipt for ${name}`}>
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
