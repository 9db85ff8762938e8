import { Dices, ListChecks } from "lucide-react";
import type { ReactNode } from "react";
import { Loaded } from "../../ui/loaded.tsx";
import { generatedTestJob } from "../engine/jobs.ts";
import type { BrowserJobs } from "../engine/use-browser-jobs.ts";
import type { Folder } from "../files/folder.ts";
import { JobResultView, StopButton } from "./job-result-view.tsx";
import type { Navigation } from "./result-links.tsx";
import { useLazyViews } from "./use-views.ts";

interface TestsPanelProps {
  folder: Folder;
  tests: BrowserJobs["tests"];
  navigation: Navigation;
  onTestAll: () => void;
}

export function TestsPanel({ folder, tests, navigation, onTestAll }: TestsPanelProps): ReactNode {
  // A kit's `terms`, read below, are the grader's settings.
  const views = useLazyViews();
  return (
    <div className="stack">
      <div className="row">
        <button type="button" className="button" onClick={onTestAll}>
          <ListChecks /> Run the tests
        </button>
        {folder.assignment.kit.terms.randomPractice === true && (
          <button
            type="button"
            className="button"
            onClick={() => tests.start(generatedTestJob(folder))}
          >
            <Dices /> Try generated tests
          </button>
        )}
        <StopButton job={tests} />
        {tests.running && (
          <span className="muted small">
            {tests.running.input === tests.last?.input
              ? "Checking for causes and untested code…"
              : "Testing…"}
          </span>
        )}
      </div>
      <JobResultView
        job={tests}
        introduction={`The public tests, the exercises and your own tests are run whenever you change ${folder.solution.name}.`}
      >
        {(job, result) => (
          <Loaded query={views}>
            {({ TestResult }) => <TestResult job={job} result={result} navigation={navigation} />}
          </Loaded>
        )}
      </JobResultView>
    </div>
  );
}
