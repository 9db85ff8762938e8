import { useState } from "react";
import type { RunJob } from "#browser";
import type { SourceFile } from "#umix";
import { defaultsToBuiltinKernel, isRunnable, fileRunJob } from "../engine/jobs.ts";
import type { Folder } from "../files/folder.ts";

/** What the Run button runs, and how. */
export interface RunChoices {
  runnableFiles: SourceFile[];
  /** The file to run. It is undefined if the folder has no file that can be run. */
  program: SourceFile | undefined;
  usesStudentKernel: boolean;
  /** The `name=value` pairs, as for `umix run --set`. */
  settings: string;
  /** The workload that is typed in the Run tab. It is not part of `job`. */
  workload: string;
  job: RunJob | undefined;
  setProgram: (name: string) => void;
  setUsesStudentKernel: (usesStudentKernel: boolean) => void;
  setSettings: (settings: string) => void;
  setWorkload: (workload: string) => void;
}

/**
 * Holds the choices of the Run tab. Opening a runnable file selects it as the program to run, and
 * it stays selected while the student edits a file that cannot be run, such as their kernel.
 */
export function useRunChoices(folder: Folder, openFile: SourceFile): RunChoices {
  const [chosen, setProgram] = useState<string | null>(null);
  const [previousOpenName, setPreviousOpenName] = useState<string | null>(null);
  const [usesStudentKernelByProgram, setUsesStudentKernelByProgram] = useState(
    new Map<string, boolean>(),
  );
  const [settings, setSettings] = useState("");
  const [workload, setWorkload] = useState("");
  if (openFile.name !== previousOpenName) {
    setPreviousOpenName(openFile.name);
    if (isRunnable(openFile)) setProgram(openFile.name);
  }

  const runnableFiles = folder.files.filter(isRunnable);
  const program = runnableFiles.find(({ name }) => name === chosen) ?? runnableFiles[0];
  const usesStudentKernel =
    program !== undefined &&
    (usesStudentKernelByProgram.get(program.name) ?? !defaultsToBuiltinKernel(folder, program));
  return {
    runnableFiles,
    program,
    usesStudentKernel,
    settings,
    workload,
    job: program && fileRunJob(folder, program, { usesSolution: usesStudentKernel, settings }),
    setProgram,
    setUsesStudentKernel(choice) {
      if (program)
        setUsesStudentKernelByProgram(
          new Map(usesStudentKernelByProgram).set(program.name, choice),
        );
    },
    setSettings,
    setWorkload,
  };
}
