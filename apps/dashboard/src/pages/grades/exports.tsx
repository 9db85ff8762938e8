import { Download } from "lucide-react";
import { useState, type ReactNode } from "react";
import { emptyArchiveWarnings } from "#downloads";
import type { GradeExport } from "#protocol";
import { api } from "../../server/api.ts";
import { useAssignment } from "../../shell/course.ts";
import { Action, DialogAction } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Checkbox, Input, Select } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { BYTE_ORDER_MARK, saveFile } from "../../ui/save-file.ts";
import { Setting } from "../../ui/setting.tsx";
import { Warnings } from "../../ui/warnings.tsx";
import { ZeroesCheckbox } from "./zeroes-checkbox.tsx";

const BREAKDOWNS = ["headings", "tests"] as const;

export function Exports(): ReactNode {
  const params = { assignment: useAssignment().name };
  const [saved, setSaved] = useState<Pick<GradeExport, "fileName" | "warnings"> | null>(null);

  async function saveGrades(format: "csv" | "canvas", form: FormValues): Promise<void> {
    const missing = form.isChecked("zero") ? "zero" : "empty";
    const breakdown = BREAKDOWNS.find((by) => by === form.text("breakdown"));
    const exported = await api.exportGrades({
      params,
      query: { format, missing, breakdown, column: form.textOrNull("column") ?? undefined },
    });
    saveFile(exported.fileName, (form.isChecked("excel") ? BYTE_ORDER_MARK : "") + exported.csv);
    setSaved(exported);
  }

  async function saveArchive(): Promise<void> {
    const { name, bytes } = await api.downloadCounted({ params });
    saveFile(name, bytes);
    setSaved({ fileName: name, warnings: emptyArchiveWarnings(bytes) });
  }

  const csv = (
    <DialogAction
      label="Export CSV"
      icon={Download}
      title="Export the grades as CSV"
      submitLabel="Download"
      submit={(form) => saveGrades("csv", form)}
    >
      <Select label="Extra score columns" name="breakdown">
        <option value="">None</option>
        <option value="headings">One for each rubric heading</option>
        <option value="tests">One for each test</option>
      </Select>
      <ZeroesCheckbox />
      <Checkbox
        label="For Excel"
        name="excel"
        hint="Adds a byte-order mark, which Excel needs to read accents. Some scripts cannot read such a file."
      />
    </DialogAction>
  );
  const canvas = (
    <DialogAction
      label="Export for Canvas"
      icon={Download}
      title="Export a grade book for Canvas"
      submitLabel="Download"
      submit={(form) => saveGrades("canvas", form)}
    >
      <Input
        label="Column"
        name="column"
        hint="The assignment's name in Canvas. If you leave this empty, the matching column of the Canvas grade book that you imported is used."
      />
      <ZeroesCheckbox />
    </DialogAction>
  );

  return (
    <Card
      title="Exports"
      note="if grading is unfinished or has failed, the score is left out and is not exported as zero"
      flush
    >
      <div className="divided">
        <Setting name="CSV" actions={csv}>
          A row for every student, including those who turned in nothing.
        </Setting>
        <Setting
          name="Canvas"
          note="Canvas identifies students by its own ids. First export the grade book from Canvas, and import it here as the roster."
          actions={canvas}
        >
          A grade book to upload to Canvas. It has rows only for students with a grade.
        </Setting>
        <Setting
          name="Files"
          actions={<Action label="Download archive" icon={Download} run={saveArchive} />}
        >
          Each student's turn-in that counts, in one zip archive.
        </Setting>
        {saved && saved.warnings.length > 0 && (
          <div className="padded">
            <Warnings of={saved} title={`Before you use ${saved.fileName}`} />
          </div>
        )}
      </div>
    </Card>
  );
}
