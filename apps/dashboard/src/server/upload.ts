/** Uploads use XMLHttpRequest, because `fetch` does not report upload progress. */
import { createSharedValue } from "../shared-value.ts";

interface Upload {
  /** The fraction that has been sent, from 0 to 1. */
  fractionSent: number;
  abort: () => void;
}

const {
  get: getCurrentUpload,
  set: setCurrentUpload,
  useValue: useCurrentUpload,
} = createSharedValue<Upload>();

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
  const abort = (): void => request.abort();
  let timer: ReturnType<typeof setTimeout> | undefined;

  function onProgress(fractionSent: number): void {
    clearTimeout(timer);
    timer = setTimeout(abort, timeoutMs);
    setCurrentUpload({ fractionSent, abort });
  }

  return new Promise((resolve, reject) => {
    request.upload.onprogress = ({ loaded, total }) => onProgress(total > 0 ? loaded / total : 0);
    request.onloadend = () => {
      clearTimeout(timer);
      if (getCurrentUpload()?.abort === abort) setCurrentUpload(null);
      const { status, responseText } = request;
      if (status === 0)
        reject(new Error("The upload was interrupted before the server responded."));
      else resolve(new Response(responseText || null, { status }));
    };
    request.open("POST", url);
    headers.forEach((value, name) => request.setRequestHeader(name, value));
    onProgress(0);
    request.send(body);
  });
}
