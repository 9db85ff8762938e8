import { Link, useNavigate } from "@tanstack/react-router";
import { useState, type ReactNode } from "react";
import type { ApiRequest, RosterImport } from "#protocol";
import { api, readUpload } from "../../server/api.ts";
import { useMay } from "../../shell/course.ts";
import { count } from "../../text/numbers.ts";
import { Card } from "../../ui/card.tsx";
import { Checkbox, Input } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Page } from "../../ui/page.tsx";
import { RosterChanges, RosterSummary } from "./roster-preview.tsx";

/** The import sends these same bytes, and the plan's id, so it does what the preview said or nothing. */
interface Preview {
  request: ApiRequest<"importRoster">;
  plan: RosterImport;
}

async function makePreview(form: FormValues): Promise<Preview> {
  const file = await readUpload(form.file("file"));
  const query = {
    deactivateMissing: form.isChecked("deactivateMissing"),
    encoding: form.textOrNull("encoding") ?? undefined,
  };
  const plan = await api.importRoster({ file, query: { ...query, dryRun: true } });
  return { plan, request: { file, query: { ...query, planId: plan.planId } } };
}

export function RosterPage(): ReactNode {
  const [preview, setPreview] = useState<Preview | null>(null);
  const mayImport = useMay("importRoster");
  return (
    <div className="narrow">
      <Page
        title="Import a roster"
        trail={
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
                  hint="A CSV file as a registrar, Canvas or a spreadsheet saves it. Its layout is recognised by its headers."
                  required
                />
                <Checkbox
                  label="Deactivate students who are not in this file"
                  name="deactivateMissing"
                  hint="They keep their work."
                />
                <details>
                  <summary className="muted">If accents come out wrong</summary>
                  <Input label="Encoding" name="encoding" placeholder="windows-1250" />
                </details>
              </Form>
            </div>
          </Card>
        )}
        {preview && <Confirmation key={preview.plan.planId} {...preview} />}
      </Page>
    </div>
  );
}

function Confirmation({ request, plan }: Preview): ReactNode {
  const navigate = useNavigate();
  const changes = count(plan.changes.length, "change");
  return (
    <>
      <Card title="Preview" note={`read as ${plan.layout}; nothing has changed yet`}>
        <Form
          submitLabel={plan.changes.length > 0 ? `Make ${changes}` : "Import"}
          done={`The roster was imported, with ${changes}.`}
          submit={() => api.importRoster(request)}
          onDone={() => void navigate({ to: "/people" })}
        >
          <RosterSummary plan={plan} />
        </Form>
      </Card>
      {plan.changes.length > 0 && <RosterChanges changes={plan.changes} />}
    </>
  );
}
