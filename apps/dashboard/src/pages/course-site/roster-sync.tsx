import { useState, type ReactNode } from "react";
import type { RosterImport } from "#protocol";
import type { Send } from "../../server/send.ts";
import { Card } from "../../ui/card.tsx";
import { Checkbox } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Form } from "../../ui/form.tsx";
import { RosterConfirmation } from "../people/roster-preview.tsx";

interface Preview {
  plan: RosterImport;
  deactivateMissing: boolean;
}

async function makePreview(form: FormValues, send: Send): Promise<Preview> {
  const deactivateMissing = form.isChecked("deactivateMissing");
  return {
    plan: await send.syncRoster({ body: { dryRun: true, deactivateMissing } }),
    deactivateMissing,
  };
}

export function RosterSync(): ReactNode {
  const [preview, setPreview] = useState<Preview | null>(null);
  return (
    <>
      <Card title="Roster">
        <div onChange={() => setPreview(null)}>
          <Form submitLabel="Preview a sync" submit={makePreview} onDone={setPreview}>
            <Checkbox
              label="Deactivate students whom the course site does not list"
              name="deactivateMissing"
              hint="Deactivated students cannot sign in. Their turn-ins are not deleted."
            />
          </Form>
        </div>
      </Card>
      {preview && (
        <RosterConfirmation
          key={preview.plan.planId}
          plan={preview.plan}
          apply={(send) =>
            send.syncRoster({
              body: { planId: preview.plan.planId, deactivateMissing: preview.deactivateMissing },
            })
          }
        />
      )}
    </>
  );
}
