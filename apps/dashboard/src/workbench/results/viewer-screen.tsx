import { ArrowLeft } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import type { BrowserEngine, RecordJob } from "#browser";
import type { Diagnosis } from "#protocol";
import { Loaded } from "../../ui/loaded.tsx";
import { useHotkeys } from "../../ui/use-hotkeys.ts";
import { useLazyViews } from "./use-views.ts";

interface ViewerScreenProps {
  engine: BrowserEngine;
  replay: RecordJob;
  diagnoses: Diagnosis[];
  onClose: () => void;
}

/**
 * Shows the step-by-step viewer of a recorded run in place of the editor, because the viewer needs
 * the full width and uses plain letter keys as shortcuts.
 */
export function ViewerScreen({ onClose, ...recorded }: ViewerScreenProps): ReactNode {
  const views = useLazyViews();
  const back = useRef<HTMLButtonElement>(null);
  const [opener] = useState(() => document.activeElement);
  useHotkeys({ Escape: onClose });
  useEffect(() => {
    back.current?.focus();
    return () => {
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, [opener]);

  return (
    <div className="viewer-screen">
      <div className="viewer-exit">
        <button ref={back} type="button" className="button compact" onClick={onClose}>
          <ArrowLeft /> Back to the editor <kbd aria-hidden="true">Esc</kbd>
        </button>
      </div>
      <Loaded query={views}>{({ ReplayViewer }) => <ReplayViewer {...recorded} />}</Loaded>
    </div>
  );
}
