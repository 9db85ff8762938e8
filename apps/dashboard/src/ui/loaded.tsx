import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import "./loaded.css";
import { Notice } from "./notice.tsx";

interface LoadedProps<Data> {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}

/** Shows a query's data. When a refresh fails the data stays, so that no form loses its input. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>): ReactNode {
  const retry = (
    <button type="button" className="button compact" onClick={() => void query.refetch()}>
      Try again
    </button>
  );
  const hasData = query.data !== undefined;
  return (
    <>
      {query.error && (
        <Notice
          role="alert"
          tone={hasData ? "warn" : "bad"}
          title={hasData ? "This may be out of date" : "This could not be loaded"}
          action={retry}
        >
          {query.error.message}
        </Notice>
      )}
      {query.data === undefined ? !query.error && <Loading /> : children(query.data)}
    </>
  );
}

export function Loading(): ReactNode {
  return (
    <div className="loading" role="status" aria-busy="true">
      <span className="visually-hidden">Loading</span>
      <div />
      <div />
      <div />
    </div>
  );
}
