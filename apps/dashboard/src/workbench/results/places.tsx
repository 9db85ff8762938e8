/** The parts of a result that link to a line in the editor, or to the viewer. */
import { StepForward } from "lucide-react";
import type { ReactNode } from "react";
import type { RecordJob } from "#browser";
import type { Diagnostic } from "#umix";
import { Message } from "../../ui/message.tsx";

/** The actions that the links and buttons in a result can trigger. */
export interface Navigation {
  goToLine: (name: string, line: number) => void;
  /** Opens a new file with the workload in it. */
  keepAsTest: (workload: string) => void;
  openViewer: (replay: RecordJob) => void;
}

interface PlaceProps {
  name: string;
  line: number;
  go: Navigation;
}

export function Place({ name, line, go }: PlaceProps): ReactNode {
  return (
    <button type="button" className="place" onClick={() => go.goToLine(name, line)}>
      {name}:{line}
    </button>
  );
}

interface RemarkProps extends Omit<PlaceProps, "line"> {
  line: number | null;
  message: string;
  hint: string | null;
}

export function Remark({ name, line, message, hint, go }: RemarkProps): ReactNode {
  return (
    <div className="prose">
      {line !== null && <Place name={name} line={line} go={go} />}
      <Message>{message}</Message>
      <p className="muted">
        <Message>{hint}</Message>
      </p>
    </div>
  );
}

export function Errors(props: { name: string; errors: Diagnostic[]; go: Navigation }): ReactNode {
  const { name, errors, go } = props;
  return errors.map(({ position, message, hint }, index) => (
    <Remark
      key={index}
      name={name}
      line={position?.line ?? null}
      message={message}
      hint={hint}
      go={go}
    />
  ));
}

interface ViewerButtonProps {
  label: string;
  /** The run to record. If there is none, no button is shown. */
  replay: RecordJob | null | undefined;
  go: Navigation;
}

export function ViewerButton({ label, replay, go }: ViewerButtonProps): ReactNode {
  if (!replay) return null;
  return (
    <button type="button" className="button compact" onClick={() => go.openViewer(replay)}>
      <StepForward /> {label}
    </button>
  );
}
