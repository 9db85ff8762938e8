import { ListChecks, Play } from "lucide-react";
import type { ReactNode, SubmitEvent } from "react";
import type { TestJob } from "#browser";
import { Checkbox, Input, Select } from "../../ui/field.tsx";
import {
  hasChoiceOfKernel,
  canSearchSchedules,
  hasWorkloads,
  workloadRunJob,
  workloadTestJob,
} from "../engine/jobs.ts";
import type { BrowserJobs } from "../engine/use-browser-jobs.ts";
import type { Folder } from "../files/folder.ts";
import { JobResultView, StopButton } from "./job-result-view.tsx";
import type { Navigation } from "./result-links.tsx";
import { RunResult } from "./run-result.tsx";
import type { RunChoices } from "./use-run-choices.ts";

interface RunPanelProps {
  folder: Folder;
  choices: RunChoices;
  run: BrowserJobs["run"];
  navigation: Navigation;
  onTest: (job: TestJob) => void;
}

const NO_AUTOCORRECT = { autoCapitalize: "off", autoCorrect: "off", spellCheck: false };

export function RunPanel(props: RunPanelProps): ReactNode {
  const { folder, run, navigation } = props;
  const { kind } = folder.assignment;
  return (
    <div className="stack">
      <ProgramForm {...props} />
      {hasWorkloads(kind) && <WorkloadForm {...props} />}
      <JobResultView job={run} introduction="What a run prints appears here.">
        {(job, result) => (
          <RunResult kind={kind} job={job} result={result} navigation={navigation} />
        )}
      </JobResultView>
    </div>
  );
}

function ProgramForm({ folder, choices, run }: RunPanelProps): ReactNode {
  const { runnableFiles, program, job } = choices;
  if (program === undefined || job === undefined)
    return (
      <div>
        <StopButton job={run} />
      </div>
    );

  const start = (event: SubmitEvent): void => {
    event.preventDefault();
    run.start(job);
  };

  return (
    <form className="stack tight" onSubmit={start}>
      <div className="run-form">
        <Select
          label="Program"
          value={program.name}
          onChange={({ target }) => choices.setProgram(target.value)}
        >
          {runnableFiles.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </Select>
        {hasWorkloads(folder.assignment.kind) && (
          <Input
            label="Settings (same as the --set option)"
            placeholder="name=value"
            value={choices.settings}
            onChange={({ target }) => choices.setSettings(target.value)}
            {...NO_AUTOCORRECT}
          />
        )}
        <button className="button">
          <Play /> Run the program
        </button>
        <StopButton job={run} />
      </div>
      {hasChoiceOfKernel(folder, program) && (
        <Checkbox
          label={`Use ${folder.solution.name} instead of the built-in ${folder.assignment.kind.noun}`}
          checked={choices.usesStudentKernel}
          onChange={({ target }) => choices.setUsesStudentKernel(target.checked)}
        />
      )}
    </form>
  );
}

function WorkloadForm({ folder, choices, run, onTest }: RunPanelProps): ReactNode {
  const workload = choices.workload.trim();

  function start(event: SubmitEvent): void {
    event.preventDefault();
    run.start(workloadRunJob(folder, workload));
  }

  return (
    <form className="run-form" onSubmit={start}>
      <Input
        label="Workload"
        value={choices.workload}
        onChange={({ target }) => choices.setWorkload(target.value)}
        {...NO_AUTOCORRECT}
      />
      <button className="button" disabled={workload === ""}>
        <Play /> Run the workload
      </button>
      <button
        type="button"
        className="button"
        disabled={workload === ""}
        onClick={() => onTest(workloadTestJob(folder, workload))}
      >
        <ListChecks />{" "}
        {canSearchSchedules(folder.assignment.kind)
          ? "Test every interleaving"
          : "Test the workload"}
      </button>
    </form>
  );
}
