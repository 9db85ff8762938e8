/**
 * The workbench's main area: the editor with its file tabs, and the side panel with the
 * assignment's text and the results.
 */
import { ListChecks, Play } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { BrowserEngine, RecordJob, TestJob } from "#browser";
import { diagnosesOf } from "#protocol";
import { kindOfSolution } from "#student";
import type { SourceFile } from "#umix";
import { Editor } from "./editor/editor.tsx";
import { thoroughTestJob } from "./engine/jobs.ts";
import { isSameFile, useBrowserJobs } from "./engine/use-browser-jobs.ts";
import { FileActions } from "./files/file-actions.tsx";
import { FileTabs } from "./files/file-tabs.tsx";
import type { Folder } from "./files/folder.ts";
import { saveNumberedCopy } from "./files/keep.ts";
import { HelpPanel } from "./reading/help-panel.tsx";
import { InstructionsPanel } from "./reading/instructions-panel.tsx";
import type { Navigation } from "./results/result-links.tsx";
import { RunPanel } from "./results/run-panel.tsx";
import { TestsPanel } from "./results/tests-panel.tsx";
import { useRunChoices } from "./results/use-run-choices.ts";
import { useLazyViews } from "./results/use-views.ts";
import { VerdictBar } from "./results/verdict-bar.tsx";
import { ViewerScreen } from "./results/viewer-screen.tsx";
import { SidePanel, type TabName } from "./side-panel.tsx";

interface EditorWithPanelProps {
  engine: BrowserEngine;
  folder: Folder;
  /** The file in the editor. */
  file: SourceFile;
  /** The Help tab's text about where drafts are saved. */
  draftsExplanation: string;
  onOpen: (name: string) => void;
  onUpload: (chosen: File[]) => void;
}

export function EditorWithPanel({
  engine,
  folder,
  file,
  draftsExplanation,
  onOpen,
  onUpload,
}: EditorWithPanelProps): ReactNode {
  const { assignment, solution } = folder;
  const [tab, setTab] = useState<TabName>("Assignment");
  const [instructionsPageName, setInstructionsPageName] = useState<string | null>(null);
  const [lineToReveal, setLineToReveal] = useState<{ line: number } | null>(null);
  const [replay, setReplay] = useState<RecordJob | null>(null);
  const jobs = useBrowserJobs(engine, folder, file);
  const runChoices = useRunChoices(folder, file);
  const { tests, run, diagnostics } = jobs;
  // The result views are preloaded once the open file has first been checked for errors, in case
  // the network is down by the time they are needed.
  useLazyViews(diagnostics !== null);

  function openFile(name: string): void {
    onOpen(name);
    if (name !== solution.name && folder.starterFiles.has(name)) setInstructionsPageName(name);
  }

  /**
   * Saves the text as a draft. If the text equals the starter file's, the draft is removed, so that
   * later corrections to the starter file appear.
   */
  function saveDraft(text: string): void {
    assignment.drafts.edit(file.name, text === folder.starterFiles.get(file.name) ? null : text);
  }

  function startRun(): void {
    setTab("Run");
    if (runChoices.job) run.start(runChoices.job);
  }

  function startTests(job: TestJob): void {
    setTab("Tests");
    tests.start(job);
  }

  const testAll = (): void => startTests(thoroughTestJob(folder));
  const navigation: Navigation = {
    openViewer: setReplay,
    saveAsTest: (workload) =>
      onOpen(saveNumberedCopy(assignment, { name: "failure.workload", text: `${workload}\n` })),
    goToLine(name, line) {
      if (!folder.files.some((one) => one.name === name)) return;
      onOpen(name);
      setLineToReveal({ line });
    },
  };
  const isKernel =
    assignment.kind.side === "kernel" &&
    (file.name === solution.name || kindOfSolution(file) !== undefined);
  const { last } = tests;
  const replaysLastTestedKernel =
    last?.status === "done" && replay?.kernel && isSameFile(replay.kernel, last.input.kernel);

  return (
    <>
      {replay && (
        <ViewerScreen
          engine={engine}
          replay={replay}
          diagnoses={replaysLastTestedKernel ? diagnosesOf(last.result) : []}
          onClose={() => setReplay(null)}
        />
      )}
      <div className="desk" hidden={replay !== null}>
        <section className="editor-pane" aria-label="Editor">
          <FileTabs folder={folder} openName={file.name} onOpen={openFile} />
          <div className="row editor-tools">
            {runChoices.program && (
              <button type="button" className="button compact" onClick={startRun}>
                <Play /> Run {runChoices.program.name}
              </button>
            )}
            <button type="button" className="button compact" onClick={testAll}>
              <ListChecks /> Test
            </button>
            <FileActions folder={folder} file={file} onOpen={onOpen} onUpload={onUpload} />
          </div>
          <Editor
            file={file}
            api={isKernel ? assignment.kind.kernel : assignment.kind.program}
            diagnostics={diagnostics}
            lineToReveal={lineToReveal}
            onChange={saveDraft}
            onRun={startRun}
            onTest={testAll}
            onSave={() => void assignment.drafts.save()}
          />
          <VerdictBar
            engine={engine}
            jobs={jobs}
            solution={solution}
            onShowTests={() => setTab("Tests")}
          />
        </section>
        <SidePanel tab={tab} onChoose={setTab}>
          {tab === "Assignment" && (
            <InstructionsPanel
              folder={folder}
              name={instructionsPageName}
              onChoose={setInstructionsPageName}
            />
          )}
          {tab === "Run" && (
            <RunPanel
              folder={folder}
              choices={runChoices}
              run={run}
              navigation={navigation}
              onTest={startTests}
            />
          )}
          {tab === "Tests" && (
            <TestsPanel folder={folder} tests={tests} navigation={navigation} onTestAll={testAll} />
          )}
          {tab === "Help" && <HelpPanel draftsExplanation={draftsExplanation} />}
        </SidePanel>
      </div>
    </>
  );
}
