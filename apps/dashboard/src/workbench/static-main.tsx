/**
 * The entry point of the static build of the workbench (the in-browser editor), which runs without
 * the API server. The URL's fragment (after #) names the assignment.
 */
import "../zod-setup.ts";
import "../styles/index.css";
import { QueryClient, QueryClientProvider, useQuery } from "@tanstack/react-query";
import { StrictMode, useSyncExternalStore, type ReactNode } from "react";
import { createRoot } from "react-dom/client";
import { BrowserEngine } from "#browser";
import { kindNamed } from "#kinds";
import { fetchStaticKits } from "../server/static-kits.ts";
import { Loaded } from "../ui/loaded.tsx";
import { browserStore } from "./drafts/browser-store.ts";
import { Drafts } from "./drafts/drafts.ts";
import { Outbox } from "./drafts/outbox.ts";
import { openLocalStorageNamespace } from "./drafts/local-storage.ts";
import type { WorkbenchAssignment } from "./part.ts";
import { Workbench } from "./workbench.tsx";

const DRAFT_STORAGE = {
  label: "Saved in this browser",
  explanation:
    "Your changes are saved in this browser as you type, and nowhere else. Whoever uses this browser next can read them, and clearing its data removes them. To keep a file or to hand it in, download it.",
};

/**
 * The URL of the workbench's own folder. It is part of the drafts' keys, because one host may
 * serve several courses.
 */
const baseUrl = new URL(".", document.baseURI);
const engine = new BrowserEngine(new URL("engine/", baseUrl));

async function loadParts(): Promise<WorkbenchAssignment[]> {
  const { assignments } = await fetchStaticKits();
  return assignments.map((assignment) => {
    const path = [baseUrl.pathname, assignment.name];
    const store = browserStore(openLocalStorageNamespace([...path, "drafts"]));
    const outbox = new Outbox(openLocalStorageNamespace([...path, "outbox"]));
    const drafts = new Drafts(store, outbox, store.read());
    return { ...assignment, kind: kindNamed(assignment.kind), drafts };
  });
}

function subscribeToHash(listener: () => void): () => void {
  addEventListener("hashchange", listener);
  return () => removeEventListener("hashchange", listener);
}

function Assignments({ parts }: { parts: WorkbenchAssignment[] }): ReactNode {
  const nameInHash = useSyncExternalStore(subscribeToHash, () => location.hash.slice(1));
  const part = parts.find(({ name }) => name === nameInHash) ?? parts[0];
  if (part === undefined) throw new Error("kits.json has no assignment.");
  const heading = (
    <>
      <h1>Umix</h1>
      <select
        aria-label="Assignment"
        value={part.name}
        onChange={({ target }) => location.assign(`#${target.value}`)}
      >
        {parts.map(({ name, title }) => (
          <option key={name} value={name}>
            {title}
          </option>
        ))}
      </select>
    </>
  );
  return (
    <Workbench
      key={part.name}
      engine={engine}
      parts={parts}
      part={part}
      heading={heading}
      draftStorage={DRAFT_STORAGE}
    />
  );
}

function StaticPage(): ReactNode {
  const query = useQuery({ queryKey: ["parts"], queryFn: loadParts, staleTime: "static" });
  return (
    <div className="whole-window">
      <main>
        <Loaded query={query}>{(parts) => <Assignments parts={parts} />}</Loaded>
      </main>
    </div>
  );
}

const root = document.getElementById("root");
if (!root) throw new Error("The page has no #root.");

// The engine needs no network, so queries are not paused while the browser is offline.
const queryClient = new QueryClient({
  defaultOptions: { queries: { networkMode: "always", retry: false } },
});

createRoot(root).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <StaticPage />
    </QueryClientProvider>
  </StrictMode>,
);
