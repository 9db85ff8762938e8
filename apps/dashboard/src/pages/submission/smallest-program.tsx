import { Download } from "lucide-react";
import type { ReactNode } from "react";
import type { Report } from "#protocol";
import { pluralise, languageOf } from "#umix";
import { SourceView } from "../../source/source-view.tsx";
import { Card } from "../../ui/card.tsx";
import { Copyable } from "../../ui/copyable.tsx";
import { saveFile } from "../../ui/save-file.ts";
import { FirstDifference } from "./test-row.tsx";

interface SmallestProgramProps {
  program: NonNullable<Report["smallestFailingProgram"]>;
  kernelName: string;
  /**
   * The title of the mistake that this program shows. It is set only if the report has several
   * mistakes.
   */
  mistake?: string;
}

/**
 * Matches a file name that is safe in a shell. The student chooses the kernel's file name, and
 * staff paste the replay command, so any other name is replaced with KERNEL to prevent shell
 * injection.
 */
const SHELL_SAFE_NAME = /^\w[\w.-]*$/;

export function SmallestProgram({ program, kernelName, mistake }: SmallestProgramProps): ReactNode {
  const { fileName, source, excerpt = source, systemCalls, difference, workload } = program;
  const download = (
    <button type="button" className="button compact" onClick={() => saveFile(fileName, source)}>
      <Download /> Download
    </button>
  );
  return (
    <Card
      title={workload === undefined ? "Smallest failing program" : "Smallest failing test"}
      note={mistake ?? (workload === undefined && pluralise(systemCalls, "system call"))}
      actions={download}
      flush
    >
      <SourceView name={fileName} text={excerpt} language={languageOf(fileName)} />
      <div className="padded stack tight">
        <FirstDifference {...difference} leadUp={[]} line={null} />
        <Copyable
          name="the command that replays it"
          text={`umix run ${fileName} --kernel ${SHELL_SAFE_NAME.test(kernelName) ? kernelName : "KERNEL"}`}
        />
      </div>
    </Card>
  );
}
