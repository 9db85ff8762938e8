import { useQuery, useQueryClient } from "@tanstack/react-query";
import { getRouteApi } from "@tanstack/react-router";
import type { ReactNode } from "react";
import type { ApiResponse, ComparedTurnIn } from "#protocol";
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
import { KnownSolutions } from "./known-solutions.tsx";

type SimilarityResult = ApiResponse<"findSimilar">;

const route = getRouteApi("/assignments/$assignment/similarity");

export function SimilarityPage(): ReactNode {
  // `of` is "counting" to compare only the turn-ins that determine grades, or "all". The results
  // have `pairs` of two students, and `knownPairs` of a student and a known solution.
  const { of } = route.useSearch();
  const navigate = route.useNavigate();
  const queries = useQueryClient();
  async function compare(which: typeof of): Promise<void> {
    const filter = { queryKey: ["findSimilar"] };
    queries.removeQueries({ ...filter, type: "inactive" });
    if (which === of) await queries.resetQueries(filter);
    await navigate({ search: { of: which } });
  }
  return (
    <Page
      title="Similarity"
      summary="Similar files are evidence for you to judge, not proof of copying. Students never see this page."
      actions={
        <>
          <Action label="Compare earlier turn-ins too" run={() => compare("all")} />
          <Action label="Compare" variant="primary" run={() => compare("counting")} />
        </>
      }
    >
      {of === undefined ? (
        <Empty title="Press Compare to compare the turn-ins that determine students' grades" />
      ) : (
        <Comparison includeEarlier={of === "all"} />
      )}
      <KnownSolutions />
    </Page>
  );
}

function Comparison({ includeEarlier }: { includeEarlier: boolean }): ReactNode {
  const request = { params: { assignment: useAssignment().name }, query: { includeEarlier } };
  // A comparison is costly and goes into the audit log, so live updates do not repeat it.
  const query = useQuery({
    queryKey: ["findSimilar", request],
    queryFn: () => api.findSimilar(request),
    staleTime: "static",
    gcTime: Infinity,
  });
  return (
    <Loaded query={query}>
      {(found) => (
        <>
          <ComparisonScope {...found} />
          {found.pairs.length + found.knownPairs.length > 0 ? (
            <Pairs {...found} />
          ) : (
            <Empty title="No similar turn-ins were found" />
          )}
        </>
      )}
    </Loaded>
  );
}

function ComparisonScope({ scope, note, leftOut }: SimilarityResult): ReactNode {
  return (
    <Card title="What was compared">
      <p>{[...scope, note].join(" ")}</p>
      {leftOut.map(({ reason, names }) => (
        <details key={reason}>
          <summary>
            {names.length} left out. {reason}.
          </summary>
          <p>{names.join(", ")}</p>
        </details>
      ))}
    </Card>
  );
}

function Pairs({ pairs: studentPairs, knownPairs, turnIns }: SimilarityResult): ReactNode {
  const pairs = [...studentPairs, ...knownPairs].sort(
    (one, other) => other.similarity - one.similarity,
  );
  const search = route.useSearch();
  const navigate = route.useNavigate();
  const chosen = Math.min(search.pair ?? 1, pairs.length);
  const pair = pairs[chosen - 1];
  const turnInOf = (login?: string, number?: number): ComparedTurnIn | undefined =>
    turnIns.find((one) => one.login === login && one.number === number);
  const a = turnInOf(pair?.a, pair?.aTurnIn);
  const b = pair && "bTurnIn" in pair && turnInOf(pair.b, pair.bTurnIn);
  return (
    <>
      <Select
        label="Pair"
        hint="The most alike first. Shared passages are marked."
        value={chosen}
        onChange={({ target }) =>
          void navigate({ search: { ...search, pair: Number(target.value) }, replace: true })
        }
      >
        {pairs.map((one, index) => (
          <option key={index} value={index + 1}>
            {Math.round(one.similarity * 100)}%: {one.a} and {one.b}
          </option>
        ))}
      </Select>
      {pair && a && (
        <div className="columns" key={chosen}>
          <TurnInSource {...a} marked={pair.aLines} />
          {b && <TurnInSource {...b} marked={pair.bLines} />}
          {"bText" in pair && <KnownSolutionSource {...pair} />}
        </div>
      )}
    </>
  );
}

function describeTurnIn({ number, active, counts }: ComparedTurnIn): string {
  if (!active) return `turn-in ${number} of an inactive student`;
  return counts ? `turn-in ${number}` : `turn-in ${number}, not counted at present`;
}

function TurnInSource({
  marked,
  ...turnIn
}: ComparedTurnIn & { marked: [number, number][] }): ReactNode {
  const { login, name, submissionId: id } = turnIn;
  const file = useApi("getSubmissionSource", { params: { id } });
  return (
    <Card
      title={`${name} (${login})`}
      note={`${describeTurnIn(turnIn)}; lines ${marked.map((range) => range.join("–")).join(", ")}`}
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

function KnownSolutionSource({
  b: name,
  bText,
  bLines,
}: SimilarityResult["knownPairs"][number]): ReactNode {
  return (
    <Card
      title={name}
      note={`a known solution; lines ${bLines.map((range) => range.join("–")).join(", ")}`}
      flush
    >
      <SourceView
        name="The known solution"
        text={bText}
        language={languageOf(name)}
        marked={bLines}
      />
    </Card>
  );
}
