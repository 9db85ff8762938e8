import { getRouteApi, Link } from "@tanstack/react-router";
import { Download } from "lucide-react";
import { useState, type ReactNode } from "react";
import { pluralise } from "#umix";
import { useApi } from "../../server/queries.ts";
import { SourceView } from "../../source/source-view.tsx";
import { Action } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { saveFile } from "../../ui/save-file.ts";

const route = getRouteApi("/graders/$version");

export function GraderPage(): ReactNode {
  const params = route.useParams();
  const grader = useApi("getGrader", { params });
  const { data } = grader;
  return (
    <Page
      title={params.version}
      breadcrumbs={
        <Link to="/graders" activeOptions={{ exact: true }}>
          Graders
        </Link>
      }
      summary={data && `${data.name}: ${data.title}, ${pluralise(data.maxScore, "point")}`}
      actions={
        data && (
          <Action
            label="Download"
            icon={Download}
            run={() => saveArchive(`${data.name}-${data.version}`, data.files)}
          />
        )
      }
    >
      <Loaded query={grader}>{({ files }) => <Files files={files} />}</Loaded>
    </Page>
  );
}

async function saveArchive(name: string, files: Record<string, string>): Promise<void> {
  const { strToU8, zipSync } = await import("fflate");
  const entries = Object.entries(files).map(
    ([path, text]) => [`${name}/${path}`, strToU8(text)] as const,
  );
  saveFile(`${name}.zip`, zipSync(Object.fromEntries(entries)));
}

function Files({ files }: { files: Record<string, string> }): ReactNode {
  const [path, setPath] = useState("grader.json");
  const paths = Object.keys(files).sort();
  const fileSelect = (
    <select aria-label="File" value={path} onChange={(event) => setPath(event.target.value)}>
      {paths.map((each) => (
        <option key={each}>{each}</option>
      ))}
    </select>
  );
  return (
    <Card
      title="Files"
      note={`${paths.length} in all, including the hidden tests' programs`}
      actions={fileSelect}
      flush
    >
      <SourceView
        key={path}
        name={path}
        text={files[path] ?? ""}
        language={/\.[ch]$/.test(path) ? "c" : "typescript"}
      />
    </Card>
  );
}
