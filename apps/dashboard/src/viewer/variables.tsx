import { useEffect, useRef, useState, type ReactNode } from "react";
import type { Entry } from "#protocol";
import { scrollWithin } from "../ui/scroll-within.ts";
import { cellKey, type Cells, type Playback } from "./playback.ts";
import { TableView, type MemoryViewState } from "./table-view.tsx";

interface VariablesProps {
  playback: Playback;
  /** The position in the recording of the statement or event that is shown. */
  index: number;
  /**
   * The scopes to show, such as locals and statics. `table` is an index into the recording's
   * tables.
   */
  scopes: { title: string; table: number }[];
  goToLastWrite: (table: number, key: string) => void;
}

/**
 * The search for the cells that were just read or written gives up after this many tables (frames,
 * arrays or structs), so that stepping through a recording stays quick.
 */
const MAX_TABLES_SEARCHED = 3000;

/**
 * A table stays expanded for this many recorded statements after it was last read or written, so
 * that the panel does not flicker.
 */
const STATEMENTS_TO_STAY_EXPANDED = 12;

/**
 * Finds the path from a scope down to each `touched` (recently read or written) cell. Returns, for
 * each table on those paths, the key of its cell that is on the path.
 */
function pathsTo(
  touched: readonly { table: number; key: string }[],
  roots: readonly number[],
  cellsOf: (table: number) => Cells,
): Map<number, string> {
  const wanted = new Set(touched.map(({ table }) => table));
  const parents = new Map<number, [holder: number, key: string] | null>(
    roots.map((root) => [root, null]),
  );
  // This is a breadth-first search: the loop also visits the tables that it adds to the map.
  for (const [table] of parents) {
    wanted.delete(table);
    if (wanted.size === 0 || parents.size > MAX_TABLES_SEARCHED) break;
    for (const [key, value] of cellsOf(table)) {
      if (typeof value === "number" && !parents.has(value)) parents.set(value, [table, key]);
    }
  }
  // If two paths leave one table by different keys, the key of the cell that was touched later
  // wins.
  const paths = new Map<number, string>();
  for (const { table, key } of touched) {
    paths.set(table, key);
    for (let parent = parents.get(table); parent; parent = parents.get(parent[0]))
      paths.set(...parent);
  }
  return paths;
}

/**
 * Shows the scopes as collapsible tables. A table expands automatically if it leads to a cell that
 * was just read or written.
 */
export function Variables({ playback, index, scopes, goToLastWrite }: VariablesProps): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const [isOpenByTable, setIsOpenByTable] = useState<ReadonlyMap<number, boolean>>(new Map());
  const { reads, changes } = playback.recording.entries[index] as Entry;
  const recent = playback.recording.entries.slice(
    Math.max(0, index - STATEMENTS_TO_STAY_EXPANDED),
    index + 1,
  );
  const cellsOf = (table: number): Cells => playback.cellsOf(table, index);
  const viewState: MemoryViewState = {
    tables: playback.recording.tables,
    cellsOf,
    changes: new Map(
      changes.toReversed().map((change) => [cellKey(change.table, change.key), change]),
    ),
    reads: new Set(reads.map(({ table, key }) => cellKey(table, key))),
    keyTowardRecentCell: pathsTo(
      recent.flatMap((entry) => [...entry.reads, ...entry.changes]),
      scopes.map(({ table }) => table),
      cellsOf,
    ),
    isOpenByTable,
    setOpen: (table, isOpen) => setIsOpenByTable(new Map(isOpenByTable).set(table, isOpen)),
    goToLastWrite,
  };

  useEffect(() => {
    const target =
      container.current?.querySelector(".changed") ?? container.current?.querySelector(".read");
    if (container.current && target) scrollWithin(container.current, target);
  }, [index]);

  return (
    <div
      ref={container}
      className="viewer-variables"
      role="group"
      aria-label="Variables"
      tabIndex={0}
    >
      {scopes.map(({ title, table }) => (
        <div key={table}>
          <h3>{title}</h3>
          {cellsOf(table).size === 0 && <p className="muted">There are none yet.</p>}
          <TableView table={table} viewState={viewState} outer={[]} />
        </div>
      ))}
    </div>
  );
}
