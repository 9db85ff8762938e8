/**
 * The links in a test's result, which go to a line in the editor, or open the step-by-step viewer
 * of a run.
 */
import { StepForward } from "lucide-react";
import type { ReactNode } from "react";
import type { RecordJob } from "#browser";
import type { Diagnostic } from "#umix";
import { Message } from "../../ui/message.tsx";

/** The actions that the links and buttons in a result can trigger. */
export interface Navigation {
  goToLine: (fileName: string, line: number) => void;
  /** Opens a new file with the workload in it. */
  saveAsTest: (workload: string) => void;
  openViewer: (replay: RecordJob) => void;
}

interface LineLinkProps {
  fileName: string;
  line: number;
  navigation: Navigation;
}

export function LineLink({ fileName, line, navigation }: LineLinkProps): ReactNode {
  return (
    <button type="button" className="place" onClick={() => navigation.goToLine(fileName, line)}>
      {fileName}:{line}
    </button>
  );
}

interface MessageAtLineProps extends Omit<LineLinkProps, "line"> {
  line: number | null;
  message: string;
  hint: string | null;
}

export function MessageAtLine({
  fileName,
  line,
  message,
  hint,
  navigation,
}: MessageAtLineProps): ReactNode {
  return (
    <div className="prose">
      {line !== null && <LineLink fileName={fileName} line={line} navigation={navigation} />}
      <Message>{message}</Message>
      <p className="muted">
        <Message>{hint}</Message>
      </p>
    </div>
  );
}

export function Errors(props: {
  fileName: string;
  errors: Diagnostic[];
  navigation: Navigation;
}): ReactNode {
  const { fileName, errors, navigation } = props;
  return errors.map(({ position, message, hint }, index) => (
    <MessageAtLine
      key={index}
      fileName={fileName}
      line={position?.line ?? null}
      message={message}
      hint={hint}
      navigation={navigation}
    />
  ));
}

interface ViewerButtonProps {
  label: string;
  /** The run to record. If there is none, no button is shown. */
  replay: RecordJob | null | undefined;
  navigation: Navigation;
}

export function ViewerButton({ label, replay, navigation }: ViewerButtonProps): ReactNode {
  if (!replay) return null;
  return (
    <button type="button" className="button compact" onClick={() => navigation.openViewer(replay)}>
      <StepForward /> {label}
    </button>
  );
}
