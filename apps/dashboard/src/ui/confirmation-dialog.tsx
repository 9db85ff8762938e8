/** The dialog that opens when the server requires the user to confirm a change. */
import { useLocation } from "@tanstack/react-router";
import { useEffect, type ReactNode } from "react";
import { confirmationOf, type Confirmation } from "../server/send.ts";
import { createSharedValue } from "../shared-value.ts";
import { Dialog } from "./dialog.tsx";
import { GradeChangesTable } from "./grade-changes-table.tsx";
import { Notice } from "./notice.tsx";

/** This is thrown when the user declines. Nothing was changed, so no error message is shown. */
export class Declined extends Error {
  override readonly name = "Declined";
}

interface PendingConfirmation extends Confirmation {
  answer: (isAgreed: boolean) => void;
}

const {
  get: current,
  set: show,
  useValue: usePendingConfirmation,
} = createSharedValue<PendingConfirmation>();

/** Resolves once the person agrees, and throws Declined otherwise. */
export async function confirm(confirmation: Confirmation): Promise<void> {
  current()?.answer(false);
  const isAgreed = await new Promise<boolean>((answer) => show({ ...confirmation, answer }));
  if (!isAgreed) throw new Declined("Nothing was changed.");
}

/**
 * Asks the user to confirm these effects on grades. A page that makes many changes calls it once
 * for all of them.
 */
export function confirmEffects(effects: Parameters<typeof confirmationOf>[0]): Promise<void> {
  return confirm(confirmationOf(effects));
}

function answerAndClose(isAgreed: boolean): void {
  current()?.answer(isAgreed);
  show(null);
}

export function ConfirmationDialog(): ReactNode {
  const confirmation = usePendingConfirmation();
  const { pathname } = useLocation();
  // A pending confirmation is declined when the user goes to another page, where it would be out of
  // context.
  useEffect(() => () => answerAndClose(false), [pathname]);
  if (confirmation === null) return null;
  return (
    <Dialog title={confirmation.title} onClose={() => answerAndClose(false)}>
      <div className="stack">
        <Notice tone="warn">{confirmation.reasons.join("\n")}</Notice>
        {confirmation.moves.length > 0 && <GradeChangesTable moves={confirmation.moves} />}
        <div className="row end">
          <button type="button" className="button" onClick={() => answerAndClose(false)}>
            Cancel
          </button>
          <button type="button" className="button danger" onClick={() => answerAndClose(true)}>
            {confirmation.agreeLabel}
          </button>
        </div>
      </div>
    </Dialog>
  );
}
