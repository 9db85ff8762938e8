import { useState, type ReactNode } from "react";
import type { ApiResponse } from "#protocol";
import { languageOf } from "#umix";
import { SubmissionLink } from "../../report/links.tsx";
import { api } from "../../server/api.ts";
import { useApi } from "../../server/queries.ts";
import { useAssignment } from "../../shell/course.ts";
import { SourceView } from "../../source/source-view.tsx";
import { Action } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Empty } from "../../ui/empty.tsx";
import { Select } from "../../ui/field.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";

type Found = ApiResponse<"findSimilar">;

export function SimilarityPage(): ReactNode {
  const params = { assignment: useAssignment().name };
  const [found, setFound] = useState<Found | null>(null);
  const compare = (
    <Action label="Compare" look="primary" run={() => api.findSimilar({ params }).then(setFound)} />
  );
  return (
    <Page
      title="Similarity"
      summary="Evidence for you to read, and no verdict. Students never see it."
      actions={compare}
    >
      {found?.pairs.length ? (
        <Pairs {...found} />
      ) : (
        <Empty title={found?.note ?? "Compare the turn-ins that count"} />
      )}
    </Page>
  );
}

function Pairs({ pairs, turnIns }: Found): ReactNode {
  const [chosen, setChosen] = useState(0);
  const pair = pairs[chosen] ?? pairs[0];
  const turnInOf = (login: string | undefined): Found["turnIns"][number] | undefined =>
    turnIns.find((one) => one.login === login);
  const [a, b] = [turnInOf(pair?.a), turnInOf(pair?.b)];
  return (
    <>
      <Select
        label="Pair"
        hint="The most alike first. Shared passages are marked."
        value={chosen}
        onChange={({ target }) => setChosen(Number(target.value))}
      >
        {pairs.map((one, index) => (
          <option key={index} value={index}>
            {Math.round(one.similarity * 100)}%: {one.a} and {one.b}
          </option>
        ))}
      </Select>
      {pair && a && b && (
        <div className="columns" key={chosen}>
          <Side {...a} marked={pair.aLines} />
          <Side {...b} marked={pair.bLines} />
        </div>
      )}
    </>
  );
}

function Side({
  login,
  name,
  submissionId: id,
  marked,
}: Found["turnIns"][number] & { marked: [number, number][] }): ReactNode {
  const file = useApi("getSubmissionSource", { params: { id } });
  return (
    <Card
      title={`${name} (${login})`}
      note={`lines ${marked.map((range) => range.join("–")).join(", ")}`}
      actions={<SubmissionLink id={id}>Report</SubmissionLink>}
      flush
    >
      <Loaded query={file}>
        {({ text, fileName }) => (
          <SourceView
            name={`The file of ${login}`}
            text={text ?? ""}
            language={languageOf(fileName)}
            marked={marked}
          />
        )}
      </Loaded>
    </Card>
  );
}
