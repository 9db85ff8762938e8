import { Dices, ListChecks } from "lucide-react";
import type { ReactNode } from "react";
import { Loaded } from "../../ui/loaded.tsx";
import { generatedTests } from "../engine/jobs.ts";
import type { PracticeJobs } from "../engine/use-practice.ts";
import type { Folder } from "../files/folder.ts";
import { JobState, StopButton } from "./job-state.tsx";
import type { Navigation } from "./places.tsx";
import { useViews } from "./use-views.ts";

interface TestsPanelProps {
  folder: Folder;
  tests: PracticeJobs["tests"];
  go: Navigation;
  onTestAll: () => void;
}

export function TestsPanel({ folder, tests, go, onTestAll }: TestsPanelProps): ReactNode {
  const views = useViews();
  return (
    <div className="stack">
      <div className="row">
        <button type="button" className="button" onClick={onTestAll}>
          <ListChecks /> Run the tests
        </button>
        {folder.part.kit.terms.randomPractice === true && (
          <button
            type="button"
            className="button"
            onClick={() => tests.start(generatedTests(folder))}
          >
            <Dices /> Try generated tests
          </button>
        )}
        <StopButton job={tests} />
        {tests.running && (
          <span className="muted small">
            {tests.running.input === tests.last?.input ? "Looking closer…" : "Testing…"}
          </span>
        )}
      </div>
      <JobState
        job={tests}
        introduction={`The public tests, the exercises and your own tests are run whenever you change ${folder.solution.name}.`}
      >
        {(job, result) => (
          <Loaded query={views}>
            {({ TestResult }) => <TestResult job={job} result={result} go={go} />}
          </Loaded>
        )}
      </JobState>
    </div>
  );
}
