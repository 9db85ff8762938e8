import { Link } from "@tanstack/react-router";
import { Upload } from "lucide-react";
import type { ReactNode } from "react";
import type { GraderVersion } from "#protocol";
import { useApi } from "../../server/queries.ts";
import { useMayCall } from "../../shell/course.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Badge } from "../../ui/badge.tsx";
import { FolderInput } from "../../ui/field.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { Table, type Column } from "../../ui/table.tsx";
import { Time } from "../../ui/time.tsx";
import { readGraderFolder } from "./grader-folder.ts";

const COLUMNS: Column<GraderVersion>[] = [
  {
    name: "Version",
    cell: ({ version }) => (
      <Link to="/graders/$version" params={{ version }}>
        <code>{version}</code>
      </Link>
    ),
  },
  {
    name: "Grader",
    cell: ({ name, title }) => (
      <>
        {name} <span className="muted wide-only">{title}</span>
      </>
    ),
  },
  {
    name: "Used by",
    cell: ({ assignments }) => (
      <div className="badges">
        {assignments.map((name) => (
          <Badge key={name} tone="good">
            {name}
          </Badge>
        ))}
      </div>
    ),
  },
  { name: "Points", className: "number", cell: ({ maxScore }) => maxScore },
  {
    name: "Published",
    className: "number wide-only muted",
    cell: ({ createdAt }) => <Time at={createdAt} />,
  },
];

export function GradersPage(): ReactNode {
  const list = useApi("listGraders", {});
  const publish = (
    <DialogAction
      label="Publish a version"
      icon={Upload}
      variant="primary"
      title="Publish a grader"
      submitLabel="Check and publish"
      submit={async (form, send) =>
        send.publishGrader({ body: { files: await readGraderFolder(form.folder("folder")) } })
      }
    >
      <FolderInput
        label="The grader's folder"
        name="folder"
        hint="Choose the folder that has grader.json. The grader's programs are compiled and run before it is stored."
        required
      />
    </DialogAction>
  );
  return (
    <Page
      title="Graders"
      summary="Every published version of each grader. A version's id is a hash of its files, so a version cannot be edited."
      actions={useMayCall("publishGrader") && publish}
    >
      <Loaded query={list}>
        {({ graders }) => (
          <div className="card">
            <Table
              name="Grader versions"
              columns={COLUMNS}
              rows={graders}
              rowKey={({ version }) => version}
            />
          </div>
        )}
      </Loaded>
    </Page>
  );
}
