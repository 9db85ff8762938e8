import { useState } from "react";
import type { RunJob } from "#browser";
import type { SourceFile } from "#umix";
import { defaultsToBuiltinKernel, isRunnable, fileRunJob } from "../engine/jobs.ts";
import type { Folder } from "../files/folder.ts";

/** What the Run button runs, and how. */
export interface RunChoices {
  runnable: SourceFile[];
  /** The file to run. It is undefined if the folder has no file that can be run. */
  program: SourceFile | undefined;
  usesSolution: boolean;
  /** The `name=value` pairs, as for `umix run --set`. */
  settings: string;
  /** The workload that is typed in the Run tab. It is not part of `job`. */
  workload: string;
  job: RunJob | undefined;
  setProgram: (name: string) => void;
  setUsesSolution: (usesSolution: boolean) => void;
  setSettings: (settings: string) => void;
  setWorkload: (workload: string) => void;
}

/**
 * Holds the choices of the Run tab. Opening a runnable file selects it as the program to run, and
 * it stays selected while the student edits a file that cannot be run, such as their kernel.
 */
export function useRunChoices(folder: Folder, open: SourceFile): RunChoices {
  const [chosen, setProgram] = useState<string | null>(null);
  const [lastOpen, setLastOpen] = useState<string | null>(null);
  const [kernelChoices, setKernelChoices] = useState(new Map<string, boolean>());
  const [settings, setSettings] = useState("");
  const [workload, setWorkload] = useState("");
  if (open.name !== lastOpen) {
    setLastOpen(open.name);
    if (isRunnable(open)) setProgram(open.name);
  }

  const runnable = folder.files.filter(isRunnable);
  const program = runnable.find(({ name }) => name === chosen) ?? runnable[0];
  const usesSolution =
    program !== undefined &&
    (kernelChoices.get(program.name) ?? !defaultsToBuiltinKernel(folder, program));
  return {
    runnable,
    program,
    usesSolution,
    settings,
    workload,
    job: program && fileRunJob(folder, program, { usesSolution, settings }),
    setProgram,
    setUsesSolution(choice) {
      if (program) setKernelChoices(new Map(kernelChoices).set(program.name, choice));
    },
    setSettings,
    setWorkload,
  };
}
