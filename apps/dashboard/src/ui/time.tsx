import { useEffect, useState, type ReactNode } from "react";
import { useApi } from "../server/queries.ts";
import { formatRelative, formatTime, LOCAL_ZONE, type TimeStyle } from "../text/times.ts";

interface TimeProps {
  at: string;
  zone?: string;
  format?: TimeStyle;
}

export function Time({ at, zone = LOCAL_ZONE, format = "second" }: TimeProps): ReactNode {
  return (
    <time dateTime={at} title={formatTime(at, zone, "full")}>
      {formatTime(at, zone, format)}
    </time>
  );
}

/**
 * Returns the current time by the server's clock, which decides deadlines. The user's own clock may
 * be wrong.
 */
export function useServerNow(): number {
  const session = useApi("getSession", {});
  const [now, setNow] = useState(() => Date.now());
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  const serverTimeAtFetch = session.data?.me?.server.now;
  return serverTimeAtFetch === undefined
    ? now
    : now + Date.parse(serverTimeAtFetch) - session.dataUpdatedAt;
}

export function RelativeTime({ at }: { at: string }): ReactNode {
  return <time dateTime={at}>{formatRelative(at, useServerNow())}</time>;
}
