/** Uploads use XMLHttpRequest, because `fetch` does not report upload progress. */
import { createSharedValue } from "../shared-value.ts";

interface Upload {
  /** The fraction that has been sent, from 0 to 1. */
  sent: number;
  stop: () => void;
}

const { get: current, set: show, useValue: useCurrentUpload } = createSharedValue<Upload>();

/** The upload that is under way, if there is one. */
export function useUpload(): Upload | null {
  return useCurrentUpload();
}

/**
 * Sends a request and reports its progress. Like `fetch`, it rejects on a network error, but not on
 * an HTTP error status. It also rejects after `timeoutMs` without progress.
 */
export function upload(
  url: string,
  headers: Headers,
  body: FormData,
  timeoutMs: number,
): Promise<Response> {
  const request = new XMLHttpRequest();
  const stop = (): void => request.abort();
  let timer: ReturnType<typeof setTimeout> | undefined;

  function advance(sent: number): void {
    clearTimeout(timer);
    timer = setTimeout(stop, timeoutMs);
    show({ sent, stop });
  }

  return new Promise((resolve, reject) => {
    request.upload.onprogress = ({ loaded, total }) => advance(total > 0 ? loaded / total : 0);
    request.onloadend = () => {
      clearTimeout(timer);
      if (current()?.stop === stop) show(null);
      const { status, responseText } = request;
      if (status === 0)
        reject(new Error("The upload was interrupted before the server responded."));
      else resolve(new Response(responseText || null, { status }));
    };
    request.open("POST", url);
    headers.forEach((value, name) => request.setRequestHeader(name, value));
    advance(0);
    request.send(body);
  });
}
