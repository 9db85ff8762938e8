import type { ReactNode } from "react";
import { useUpload } from "../server/upload.ts";
import { Bar } from "./bar.tsx";

export function UploadProgress({ fileName }: { fileName: string }): ReactNode {
  const upload = useUpload();
  if (upload === null) return null;
  return (
    <div className="stack tight">
      <Bar value={upload.sent} max={1} />
      <div className="row">
        <span className="muted small" role="status">
          {upload.sent < 1
            ? `Sending ${fileName}: ${Math.floor(upload.sent * 100)}%`
            : `${fileName} has been sent. Waiting for the server to respond.`}
        </span>
        <button type="button" className="button compact" onClick={upload.stop}>
          Stop
        </button>
      </div>
    </div>
  );
}
