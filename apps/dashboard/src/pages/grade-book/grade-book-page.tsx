import { Link } from "@tanstack/react-router";
import { useState, type ReactNode } from "react";
import type { GradeBook, GradeExport } from "#protocol";
import { count } from "#umix";
import { StatusBadge } from "../../report/status.tsx";
import { api } from "../../server/api.ts";
import { useApi } from "../../server/queries.ts";
import { useMay } from "../../shell/course.ts";
import { formatNumber } from "../../text/numbers.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Checkbox, Input, Select } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { PagedTable } from "../../ui/paged-table.tsx";
import { saveFile } from "../../ui/save-file.ts";
import type { Column } from "../../ui/table.tsx";
import { Warnings } from "../../ui/warnings.tsx";

type Row = GradeBook["students"][number];

function columnsOf({ assignments }: GradeBook): Column<Row>[] {
  return [
    {
      name: "Student",
      className: "breaks",
      cell: ({ name, login }) => (
        <>
          {name} <span className="muted small">{login}</span>
        </>
      ),
    },
    ...assignments.map(({ name: assignment }, index) => ({
      name: assignment,
      className: "number",
      cell: ({ login, grades: { [index]: grade } }: Row) =>
        grade && (
          <Link
            to="/assignments/$assignment/students/$login"
            params={{ assignment, login }}
            title={grade.reason}
          >
            {grade.freeLateDays > 0 && (
              <span className="muted small">{count(grade.freeLateDays, "late day")} </span>
            )}
            {grade.score === null ? (
              <StatusBadge status={grade.status} />
            ) : (
              formatNumber(grade.score)
            )}
          </Link>
        ),
    })),
    {
      name: "Late days left",
      className: "number",
      cell: ({ lateDays }) => `${lateDays.left} of ${lateDays.allowed}`,
    },
    {
      name: "Total",
      className: "number",
      cell: ({ total }) => <strong>{formatNumber(total)}</strong>,
    },
  ];
}

export function GradeBookPage(): ReactNode {
  const book = useApi("getGradeBook", {});
  const [saved, setSaved] = useState<GradeExport | null>(null);

  async function save(form: FormValues): Promise<void> {
    const format = form.text("format") === "canvas" ? "canvas" : "csv";
    const exported = await api.exportGradeBook({
      query: { format, missing: form.isChecked("zero") ? "zero" : "empty" },
    });
    saveFile(exported.fileName, exported.csv);
    setSaved(exported);
  }

  const actions = (
    <>
      {useMay("updateCourseSettings") && <CourseSettings />}
      <DialogAction
        label="Export"
        title="Export the whole course"
        submitLabel="Download"
        submit={save}
      >
        <Select label="Format" name="format">
          <option value="csv">CSV</option>
          <option value="canvas">For Canvas: the published assignments</option>
        </Select>
        <Checkbox label="Give 0 to those who turned in nothing" name="zero" />
      </DialogAction>
    </>
  );
  return (
    <Page title="Grade book" summary="A missing grade counts as 0 in the total." actions={actions}>
      {saved && <Warnings of={saved} />}
      <Loaded query={book}>
        {(data) => (
          <Card
            title="All assignments"
            note={`out of ${formatNumber(data.assignments.reduce((sum, { maxScore }) => sum + maxScore, 0))}`}
            flush
          >
            <PagedTable
              name="Grade book"
              columns={columnsOf(data)}
              rows={data.students}
              rowKey={({ login }) => login}
            />
          </Card>
        )}
      </Loaded>
    </Page>
  );
}

function CourseSettings(): ReactNode {
  const settings = useApi("getCourseSettings", {}).data;
  return (
    settings && (
      <DialogAction
        label="Late days and requests"
        title="The course's settings"
        submitLabel="Save"
        submit={(form, send) =>
          send.updateCourseSettings({
            body: { lateDays: form.number("lateDays"), requestDays: form.number("requestDays") },
          })
        }
      >
        <Input
          label="Late days"
          name="lateDays"
          type="number"
          min={0}
          hint="For each student, for the term. Grades follow at once."
          defaultValue={settings.lateDays}
          required
        />
        <Input
          label="Days for regrade requests"
          name="requestDays"
          type="number"
          min={0}
          hint="After grades are published. 0 turns requests off."
          defaultValue={settings.requestDays}
          required
        />
      </DialogAction>
    )
  );
}
