import type { ReactNode } from "react";
import { useUpload } from "../server/upload.ts";
import { Bar } from "./bar.tsx";

export function UploadProgress({ fileName }: { fileName: string }): ReactNode {
  const upload = useUpload();
  if (upload === null) return null;
  return (
    <div className="stack tight">
      <Bar value={upload.fractionSent} max={1} />
      <div className="row">
        <span className="muted small" role="status">
          {upload.fractionSent < 1
            ? `Sending ${fileName}: ${Math.floor(upload.fractionSent * 100)}%`
            : `${fileName} has been sent. Waiting for the server to respond.`}
        </span>
        <button type="button" className="button compact" onClick={upload.abort}>
          Stop
        </button>
      </div>
    </div>
  );
}
