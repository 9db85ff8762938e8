import { useQuery } from "@tanstack/react-query";
import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { BrowserEngine } from "#browser";
import { kindNamed } from "#kinds";
import type { Assignment, DraftLimits } from "#protocol";
import { pluralise } from "#umix";
import { api, hasCode } from "../../server/api.ts";
import { serverStore } from "../../server/drafts.ts";
import { useCourse, useIsStaff } from "../../shell/course.ts";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { cipherWith } from "../../workbench/drafts/cipher.ts";
import { Drafts } from "../../workbench/drafts/drafts.ts";
import { Outbox } from "../../workbench/drafts/outbox.ts";
import { openLocalStorageNamespace } from "../../workbench/drafts/local-storage.ts";
import { allPartsOf, type WorkbenchAssignment } from "../../workbench/part.ts";
import { Workbench } from "../../workbench/workbench.tsx";
import { TurnInControls } from "./turn-in-controls.tsx";

interface PartWithLimits extends WorkbenchAssignment {
  limits: DraftLimits;
}

let cachedEngine: { login: string; engine: BrowserEngine } | null = null;

/**
 * Returns the engine that runs code in the browser. It is kept from page to page, so that it need
 * not start again. Its workers hold code that they have run, so the engine is replaced when another
 * person signs in.
 */
function engineOf(login: string): BrowserEngine {
  if (cachedEngine?.login !== login) {
    cachedEngine?.engine.close();
    cachedEngine = { login, engine: new BrowserEngine(new URL("/engine/", location.href)) };
  }
  return cachedEngine.engine;
}

async function loadPart(assignment: Assignment, login: string): Promise<PartWithLimits> {
  const { name, title, languages } = assignment;
  const request = { params: { assignment: name } };
  const [kit, stored] = await Promise.all([api.getKit(request), api.listDrafts(request)]);
  const outbox = new Outbox(
    openLocalStorageNamespace([login, name], cipherWith(stored.browserKey)),
  );
  const drafts = new Drafts(serverStore(name), outbox, stored.drafts);
  const kind = kindNamed(assignment.kind);
  return { name, title, kind, languages, kit, drafts, limits: stored.limits };
}

/**
 * Loads the assignment's parts, such as pa3 and pa3-road. A part that is not open to students yet
 * is skipped. If that part is `shown`, the one being viewed, this throws instead.
 */
async function loadParts(
  all: Assignment[],
  shown: Assignment,
  login: string,
): Promise<PartWithLimits[]> {
  const loading = all.map((one) =>
    loadPart(one, login).catch((error: unknown) => {
      if (one !== shown && hasCode(error, "forbidden", "not-found")) return [];
      throw error;
    }),
  );
  return (await Promise.all(loading)).flat();
}

function explainDraftStorage({ bytes, files }: DraftLimits): string {
  return (
    "Your changes are saved in this browser as you type, and on the course's server a moment later. Only you can read them. " +
    `The server keeps up to ${pluralise(files, "file")} and ${pluralise(bytes, "byte")} for this assignment. ` +
    "A draft is not a turn-in: only what you turn in is graded."
  );
}

export function WorkbenchPage(): ReactNode {
  const { me, assignments, assignment } = useCourse();
  const { login } = me.person;
  const isStaff = useIsStaff();
  const engine = engineOf(login);
  const assignmentParts = allPartsOf(assignment, assignments);
  const query = useQuery({
    // `Drafts` syncs with the server by itself, so this query runs again only when staff change a
    // grader or its languages.
    queryKey: [
      "workbench",
      login,
      assignment.name,
      assignmentParts.map((one) => [one.graderVersion, one.languages]),
    ],
    queryFn: () => loadParts(assignmentParts, assignment, login),
    staleTime: "static",
  });
  const parts = query.data;
  const part = parts?.find(({ name }) => name === assignment.name);
  if (parts === undefined || part === undefined) {
    const state = <Loaded query={query}>{() => null}</Loaded>;
    return (
      <div className="narrow padded">
        {query.isError ? <Page title={assignment.title}>{state}</Page> : state}
      </div>
    );
  }
  return (
    <Workbench
      key={part.name}
      engine={engine}
      parts={parts}
      part={part}
      heading={<Heading parts={parts} part={part} />}
      draftStorage={{ label: "Draft saved", explanation: explainDraftStorage(part.limits) }}
      actions={
        isStaff
          ? undefined
          : (workspace) => <TurnInControls engine={engine} workspace={workspace} />
      }
    />
  );
}

function Heading({
  parts,
  part,
}: {
  parts: WorkbenchAssignment[];
  part: WorkbenchAssignment;
}): ReactNode {
  return (
    <>
      <h1>
        <Link
          to="/assignments/$assignment"
          params={{ assignment: part.name }}
          activeOptions={{ exact: true }}
        >
          {part.title}
        </Link>
      </h1>
      {parts.length > 1 && (
        <nav className="row" aria-label="Parts">
          {parts.map(({ name, kind }, index) => (
            <Link
              key={name}
              to="/assignments/$assignment/workbench"
              params={{ assignment: name }}
              className="button"
            >
              Part {index + 1}: {kind.noun}
            </Link>
          ))}
        </nav>
      )}
    </>
  );
}
