import { Link } from "@tanstack/react-router";
import { useState, type ReactNode } from "react";
import { ROSTER_FIELDS, type ApiRequest, type RosterImport } from "#protocol";
import { readUpload } from "../../server/api.ts";
import type { Send } from "../../server/send.ts";
import { useMayCall } from "../../shell/course.ts";

import { Card } from "../../ui/card.tsx";
import { Checkbox, Input } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Page } from "../../ui/page.tsx";
import { RosterConfirmation } from "./roster-preview.tsx";

/**
 * A previewed import. `request` has the same file and the plan's id, so the server either makes the
 * previewed changes or refuses.
 */
interface Preview {
  request: ApiRequest<"importRoster">;
  plan: RosterImport;
}

const COLUMN_FIELDS = Object.entries(ROSTER_FIELDS).map(([field, what]) => ({
  name: `${field}Column`,
  label: `${what.charAt(0).toUpperCase()}${what.slice(1)} column`,
}));

async function makePreview(form: FormValues, send: Send): Promise<Preview> {
  const file = await readUpload(form.file("file"));
  const query = {
    deactivateMissing: form.isChecked("deactivateMissing"),
    encoding: form.textOrNull("encoding") ?? undefined,
    sheet: form.textOrNull("sheet") ?? undefined,
    ...Object.fromEntries(
      COLUMN_FIELDS.map(({ name }) => [name, form.textOrNull(name) ?? undefined]),
    ),
  };
  const plan = await send.importRoster({ file, query: { ...query, dryRun: true } });
  return { plan, request: { file, query: { ...query, planId: plan.planId } } };
}

export function RosterPage(): ReactNode {
  const [preview, setPreview] = useState<Preview | null>(null);
  const mayImport = useMayCall("importRoster");
  return (
    <div className="narrow">
      <Page
        title="Import a roster"
        breadcrumbs={
          <Link to="/people" activeOptions={{ exact: true }}>
            People
          </Link>
        }
      >
        {!mayImport && <Notice tone="info" title="Only an instructor can import a roster" />}
        {mayImport && (
          <Card title="File">
            <div onChange={() => setPreview(null)}>
              <Form submitLabel="Preview" submit={makePreview} onDone={setPreview}>
                <Input
                  label="Roster"
                  name="file"
                  type="file"
                  className="drop-zone"
                  hint="CSV or .xlsx from a registrar, Canvas, Moodle, Blackboard, Brightspace or Gradescope, or a list of email addresses."
                  required
                />
                <Checkbox
                  label="Deactivate students who are not in this file"
                  name="deactivateMissing"
                  hint="Students whom the file marks as dropped are deactivated too. Their work is kept."
                />
                <details>
                  <summary className="muted">Choose which columns to read</summary>
                  <div className="stack">
                    <p className="muted small">
                      For each field, enter the column's heading or its number (the first column is
                      1). Enter “none” to ignore the field. If you leave a box empty, the column is
                      detected from the file's headings.
                    </p>
                    <div className="fields">
                      {COLUMN_FIELDS.map((field) => (
                        <Input key={field.name} {...field} />
                      ))}
                      <Input label="Worksheet (for an .xlsx file)" name="sheet" />
                    </div>
                  </div>
                </details>
                <details>
                  <summary className="muted">If accents come out wrong</summary>
                  <Input label="Encoding" name="encoding" placeholder="windows-1250" />
                </details>
              </Form>
            </div>
          </Card>
        )}
        {preview && (
          <RosterConfirmation
            key={preview.plan.planId}
            plan={preview.plan}
            apply={(send) => send.importRoster(preview.request)}
          />
        )}
      </Page>
    </div>
  );
}
