import type { ReactNode } from "react";
import { KINDS } from "#kinds";
import { useApi } from "../../server/queries.ts";
import { formatTime, LOCAL_ZONE } from "../../text/times.ts";
import { Select } from "../../ui/field.tsx";
import { Loaded, Loading } from "../../ui/loaded.tsx";

interface GraderSelectProps {
  /** The grader version that the assignment uses now. */
  currentVersion: string;
  /** Only graders of this kind are offered. */
  kind?: string;
  /**
   * The grader versions that were used by regrades which were then undone. None of them is selected
   * by default.
   */
  undone?: readonly string[];
  /** The name of a built-in grader to select by default, in place of the newest version. */
  proposed?: string;
}

/**
 * The form field `graderVersion`. By default it selects the newest version of the assignment's
 * current grader.
 */
export function GraderSelect({
  currentVersion,
  kind,
  undone = [],
  proposed,
}: GraderSelectProps): ReactNode {
  const list = useApi("listGraders", {}, { refetchOnMount: "always" });
  // A list from the cache could lack the version that was just published.
  if (!list.isFetchedAfterMount) return <Loading />;
  const matchesKind = (graderKind: string | undefined): boolean =>
    kind === undefined || graderKind === kind;
  const isUndone = (version: string): boolean =>
    version !== currentVersion && undone.includes(version);
  return (
    <Loaded query={list}>
      {({ graders }) => {
        const current = graders.find(({ version }) => version === currentVersion);
        const newest = graders.find(
          ({ name, version }) => name === current?.name && !isUndone(version),
        );
        return (
          <Select
            key={proposed}
            label="Grader version"
            name="graderVersion"
            defaultValue={proposed ?? newest?.version}
          >
            {graders
              .filter((grader) => matchesKind(grader.kind))
              .map(({ version, name, createdAt }) => (
                <option key={version} value={version}>
                  {name} {version}, {formatTime(createdAt, LOCAL_ZONE, "second")}
                  {version === currentVersion && " (current)"}
                  {isUndone(version) && " (its regrade was undone)"}
                </option>
              ))}
            {KINDS.filter(({ name }) => matchesKind(name)).map(({ grader }) => (
              <option key={grader} value={grader}>
                {grader} (included with Umix Grader)
              </option>
            ))}
          </Select>
        );
      }}
    </Loaded>
  );
}
