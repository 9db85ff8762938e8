/**
 * Shows one table, which is a recorded array, object or scope. Its elements, fields or variables
 * are called cells. The layout is a strip of values, a grid of records, or a list of names.
 */
import { ChevronRight } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { RecordedChange, RecordedTable, RecordedValue } from "#protocol";
import { pluralise, variableNameOf } from "#umix";
import { showInvisible } from "../text/invisible.ts";
import { cellKey, type Cells } from "./playback.ts";

/**
 * What the table views need: memory after the current statement of the recording, what that
 * statement read and changed, and which tables are expanded.
 */
export interface MemoryViewState {
  tables: readonly RecordedTable[];
  cellsOf: (table: number) => Cells;
  changes: ReadonlyMap<string, RecordedChange>;
  reads: ReadonlySet<string>;
  /**
   * Maps each table that contains a recently read or written cell, at any depth, to the key that
   * leads to that cell.
   */
  keyTowardRecentCell: ReadonlyMap<number, string>;
  /** For each table that the user has folded or unfolded, whether it is open. */
  isOpenByTable: ReadonlyMap<number, boolean>;
  setOpen: (table: number, isOpen: boolean) => void;
  goToLastWrite: (table: number, key: string) => void;
}

interface TableProps {
  table: number;
  viewState: MemoryViewState;
  /**
   * The tables that enclose this one on the screen. They are tracked to detect a cycle of
   * references.
   */
  outer: readonly number[];
}

type CellProps = TableProps & { name: string; value: RecordedValue };

/**
 * Until "Show all" is pressed, a long list is split into pages of this many cells, and only the
 * page with the cell that was last read or written is shown. `values` applies to a list of plain
 * values, and `tables` to a list that contains arrays or objects.
 */
const CELLS_PER_PAGE = { values: 40, tables: 12 };
const MAX_GRID_COLUMNS = 8;
/** A table starts open if it has at most this many cells, and lies at most this deep. */
const AUTO_OPEN_LIMITS = { cells: 16, depth: 2 };

function Value({ table, name, value, viewState }: CellProps & { value: string }): ReactNode {
  const change = viewState.changes.get(cellKey(table, name));
  const isRead = viewState.reads.has(cellKey(table, name));
  return (
    <button
      type="button"
      className={`value ${change ? "changed" : isRead ? "read" : ""}`}
      title="Go to the statement that last set this variable"
      onClick={() => viewState.goToLastWrite(table, name)}
    >
      {change && change.before !== "undefined" && <del>{showInvisible(change.before)}</del>}
      {showInvisible(value)}
    </button>
  );
}

function Cell(props: CellProps): ReactNode {
  const { table, name, value, viewState, outer } = props;
  if (typeof value === "string") return <Value {...props} value={value} />;
  const within = [...outer, table];
  if (within.includes(value)) return <span className="muted">refers to an enclosing object</span>;
  const { size } = viewState.cellsOf(value);
  const isSmall = size <= AUTO_OPEN_LIMITS.cells && outer.length < AUTO_OPEN_LIMITS.depth;
  const isOpen =
    viewState.isOpenByTable.get(value) ?? (isSmall || viewState.keyTowardRecentCell.has(value));
  const isList = viewState.tables[value]?.form === "list";
  return (
    <>
      <button
        type="button"
        className={`fold ${viewState.changes.has(cellKey(table, name)) ? "changed" : ""}`}
        aria-expanded={isOpen}
        onClick={() => viewState.setOpen(value, !isOpen)}
      >
        <ChevronRight /> {viewState.tables[value]?.isCut && "over "}
        {pluralise(size, isList ? "element" : "field")}
      </button>
      {isOpen && <TableView table={value} viewState={viewState} outer={within} />}
    </>
  );
}

/**
 * Returns the columns of a grid of these rows. Returns null unless all rows are records with the
 * same fields, at most MAX_GRID_COLUMNS of them, and no field refers to another table.
 */
function columnsOf(
  rows: [string, RecordedValue][],
  { tables, cellsOf }: MemoryViewState,
): string[] | null {
  const shapes = rows.map(([, row]) => {
    if (typeof row !== "number" || tables[row]?.form !== "record") return null;
    const fields = [...cellsOf(row)];
    return fields.every(([, value]) => typeof value === "string")
      ? fields.map(([key]) => key)
      : null;
  });
  const [first] = shapes;
  const areAlike = shapes.every((shape) => shape?.join() === first?.join());
  return first && areAlike && first.length <= MAX_GRID_COLUMNS ? first : null;
}

function Grid(
  props: TableProps & { rows: [string, RecordedValue][]; columns: string[] },
): ReactNode {
  const { rows, columns, viewState } = props;
  return (
    <table>
      <thead>
        <tr>
          <td />
          {columns.map((column) => (
            <th key={column} scope="col">
              {showInvisible(column)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, row]) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            {[...viewState.cellsOf(row as number)].map(([column, value]) => (
              <td key={column}>
                <Cell {...props} table={row as number} name={column} value={value} />
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function TableView(props: TableProps): ReactNode {
  const { table, viewState } = props;
  const [showsAll, setShowsAll] = useState(false);
  const { form, isCut } = viewState.tables[table] as RecordedTable;
  const all = [...viewState.cellsOf(table)];
  const isPlain = all.every(([, value]) => typeof value === "string");
  const pageSize =
    showsAll || form !== "list" ? all.length : CELLS_PER_PAGE[isPlain ? "values" : "tables"];
  const touched = all.findIndex(([key]) => key === viewState.keyTowardRecentCell.get(table));
  const first = Math.floor(Math.max(0, touched) / Math.max(1, pageSize)) * pageSize;
  const shown = all.slice(first, first + pageSize);
  const columns = form === "list" ? columnsOf(shown, viewState) : null;

  return (
    <div className="viewer-table">
      {columns ? (
        <Grid {...props} rows={shown} columns={columns} />
      ) : (
        <dl className={form === "list" && isPlain ? "strip" : "names"}>
          {shown.map(([name, value]) => (
            <div key={name}>
              <dt>{showInvisible(form === "scope" ? variableNameOf(name) : name)}</dt>
              <dd>
                <Cell {...props} name={name} value={value} />
              </dd>
            </div>
          ))}
        </dl>
      )}
      {shown.length < all.length && (
        <button type="button" className="fold" onClick={() => setShowsAll(true)}>
          Show all {all.length}
        </button>
      )}
      {isCut && (
        <p className="muted">
          Only part of this array or object was recorded, because it is large. Other elements appear
          once the code writes to them.
        </p>
      )}
    </div>
  );
}
