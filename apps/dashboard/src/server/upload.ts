/** Uploads go by XMLHttpRequest, because `fetch` does not tell how much has been sent. */
import { useSyncExternalStore } from "react";

interface Upload {
  /** From 0 to 1. */
  sent: number;
  stop: () => void;
}

let current: Upload | null = null;
const changes = new EventTarget();

function show(next: Upload | null): void {
  current = next;
  changes.dispatchEvent(new Event("change"));
}

function subscribe(listener: () => void): () => void {
  changes.addEventListener("change", listener);
  return () => changes.removeEventListener("change", listener);
}

/** The upload that is under way, if there is one. */
export function useUpload(): Upload | null {
  return useSyncExternalStore(subscribe, () => current);
}

/** Fails as `fetch` does when no answer comes, and also after `timeoutMs` without progress. */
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
      if (current?.stop === stop) show(null);
      const { status, responseText } = request;
      if (status === 0) reject(new Error("The upload got no answer."));
      else resolve(new Response(responseText || null, { status }));
    };
    request.open("POST", url);
    headers.forEach((value, name) => request.setRequestHeader(name, value));
    advance(0);
    request.send(body);
  });
}
