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
import { isAsHandedOut, type Folder } from "../../workbench/files/folder.ts";
import { lateCostOf, reasonForZero } from "./concerns.ts";
import { Received } from "./received.tsx";

interface TurnInDialogProps {
  engine: BrowserEngine;
  folders: Folder[];
  /** The folder that is open in the editor. */
  shown: Folder;
  onClose: () => void;
}

/** A solution that the student can tick to turn it in. */
interface Candidate {
  folder: Folder;
  zeroWarning: Promise<string | null>;
}

type Delivery = { folder: Folder } & ({ submission: Submission } | { error: Error });

/**
 * Returns the warnings about a file. The late cost is fetched last, because the check for a zero
 * can take seconds, and another late day may begin during them.
 */
async function concernsOf({ folder, zeroWarning }: Candidate, login: string): Promise<string[]> {
  const concerns = [await zeroWarning, await lateCostOf(folder, login)];
  return concerns.filter((concern) => concern !== null);
}

async function sendOne(folder: Folder, send: Send): Promise<Delivery> {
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
    folders.map((folder): Candidate => ({ folder, zeroWarning: reasonForZero(engine, folder) })),
  );
  // A part that is unchanged here starts unticked. Its skeleton could otherwise replace real work
  // that was turned in with the command.
  const [chosen, setChosen] = useState(() => {
    const begun = candidates.filter(({ folder }) => !isAsHandedOut(folder, folder.solution));
    return begun.length > 0 ? begun : candidates.filter(({ folder }) => folder === shown);
  });
  const [concerns, setConcerns] = useState(new Map<Candidate, string[]>());
  const [deliveries, setDeliveries] = useState<Delivery[] | null>(null);

  useEffect(() => {
    for (const one of candidates) {
      void concernsOf(one, login).then((found) =>
        setConcerns((all) => new Map(all).set(one, found)),
      );
    }
  }, [candidates, login]);

  const shownConcerns = chosen.flatMap((one) => concerns.get(one) ?? []);

  async function submit(send: Send): Promise<Delivery[]> {
    if (chosen.length === 0) throw new Error("Choose a file to turn in.");
    const fresh = await Promise.all(
      chosen.map(async (one) => [one, await concernsOf(one, login)] as const),
    );
    setConcerns((all) => new Map([...all, ...fresh]));
    if (fresh.some(([, found]) => found.some((concern) => !shownConcerns.includes(concern))))
      throw new Error("Nothing has been turned in yet. Read the warning above, and then decide.");
    const sent: Delivery[] = [];
    for (const { folder } of chosen) sent.push(await sendOne(folder, send));
    const errors = sent.flatMap((delivery) => ("error" in delivery ? [delivery.error] : []));
    if (errors[0] && errors.length === sent.length) throw errors[0];
    return sent;
  }

  function choose(candidate: Candidate, isChosen: boolean): void {
    setChosen(candidates.filter((one) => (one === candidate ? isChosen : chosen.includes(one))));
  }

  if (deliveries !== null) return <Receipts deliveries={deliveries} onClose={onClose} />;
  return (
    <Dialog title="Turn in" onClose={onClose}>
      <Form
        submitLabel={shownConcerns.length > 0 ? "Turn in anyway" : "Turn in"}
        submit={(_, send) => submit(send)}
        onDone={setDeliveries}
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

function Receipts({
  deliveries,
  onClose,
}: {
  deliveries: Delivery[];
  onClose: () => void;
}): ReactNode {
  return (
    <Dialog title={deliveries.length > 1 ? "Your receipts" : "Your receipt"} onClose={onClose}>
      <div className="stack">
        {deliveries.map((delivery) => {
          const { name } = delivery.folder.solution;
          if ("submission" in delivery)
            return <Received key={name} submission={delivery.submission} />;
          return (
            <Notice key={name} tone="bad" role="alert" title={`There is NO receipt for ${name}`}>
              {describeError(delivery.error)}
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
