/**
 * Shows one table, which is a recorded array, object or scope. Its elements, fields or variables
 * are called cells. The layout is a strip of values, a grid of records, or a list of names.
 */
import { ChevronRight } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { RecordedChange, RecordedTable, RecordedValue } from "#protocol";
import { count, variableNameOf } from "#umix";
import { showInvisible } from "../text/invisible.ts";
import { cellKey, type Cells } from "./playback.ts";

/**
 * What the table views need: memory after the current statement of the recording, what that
 * statement read and changed, and which tables are expanded.
 */
export interface Inspection {
  tables: readonly RecordedTable[];
  cellsOf: (table: number) => Cells;
  changes: ReadonlyMap<string, RecordedChange>;
  reads: ReadonlySet<string>;
  /**
   * Maps each table that contains a recently read or written cell, at any depth, to the key that
   * leads to that cell.
   */
  paths: ReadonlyMap<number, string>;
  /** For each table that the user has folded or unfolded, whether it is open. */
  folds: ReadonlyMap<number, boolean>;
  fold: (table: number, isOpen: boolean) => void;
  goToWriter: (table: number, key: string) => void;
}

interface TableProps {
  table: number;
  inspection: Inspection;
  /**
   * The tables that enclose this one on the screen. They are tracked to detect a cycle of
   * references.
   */
  outer: readonly number[];
}

type CellProps = TableProps & { name: string; value: RecordedValue };

/**
 * Until "Show all" is pressed, a long list is split into pages of this many cells, and only the
 * page with the cell that was last read or written is shown.
 */
const MOST_CELLS = { values: 40, tables: 12 };
const MOST_COLUMNS = 8;
/** A table starts open if it has at most this many cells, and lies at most this deep. */
const OPEN_AT_FIRST = { cells: 16, depth: 2 };

function Value({ table, name, value, inspection }: CellProps & { value: string }): ReactNode {
  const change = inspection.changes.get(cellKey(table, name));
  const isRead = inspection.reads.has(cellKey(table, name));
  return (
    <button
      type="button"
      className={`value ${change ? "changed" : isRead ? "read" : ""}`}
      title="Go to the statement that last set this variable"
      onClick={() => inspection.goToWriter(table, name)}
    >
      {change && change.before !== "undefined" && <del>{showInvisible(change.before)}</del>}
      {showInvisible(value)}
    </button>
  );
}

function Cell(props: CellProps): ReactNode {
  const { table, name, value, inspection, outer } = props;
  if (typeof value === "string") return <Value {...props} value={value} />;
  const within = [...outer, table];
  if (within.includes(value)) return <span className="muted">refers to an enclosing object</span>;
  const { size } = inspection.cellsOf(value);
  const isSmall = size <= OPEN_AT_FIRST.cells && outer.length < OPEN_AT_FIRST.depth;
  const isOpen = inspection.folds.get(value) ?? (isSmall || inspection.paths.has(value));
  const isList = inspection.tables[value]?.form === "list";
  return (
    <>
      <button
        type="button"
        className={`fold ${inspection.changes.has(cellKey(table, name)) ? "changed" : ""}`}
        aria-expanded={isOpen}
        onClick={() => inspection.fold(value, !isOpen)}
      >
        <ChevronRight /> {inspection.tables[value]?.isCut && "over "}
        {count(size, isList ? "element" : "field")}
      </button>
      {isOpen && <TableView table={value} inspection={inspection} outer={within} />}
    </>
  );
}

/** Returns the fields that all rows have, if the rows are records of plain values that fit in a grid. */
function columnsOf(
  rows: [string, RecordedValue][],
  { tables, cellsOf }: Inspection,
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
  return first && areAlike && first.length <= MOST_COLUMNS ? first : null;
}

function Grid(
  props: TableProps & { rows: [string, RecordedValue][]; columns: string[] },
): ReactNode {
  const { rows, columns, inspection } = props;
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
            {[...inspection.cellsOf(row as number)].map(([column, value]) => (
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
  const { table, inspection } = props;
  const [showsAll, setShowsAll] = useState(false);
  const { form, isCut } = inspection.tables[table] as RecordedTable;
  const all = [...inspection.cellsOf(table)];
  const isPlain = all.every(([, value]) => typeof value === "string");
  const most = showsAll || form !== "list" ? all.length : MOST_CELLS[isPlain ? "values" : "tables"];
  const touched = all.findIndex(([key]) => key === inspection.paths.get(table));
  const first = Math.floor(Math.max(0, touched) / Math.max(1, most)) * most;
  const shown = all.slice(first, first + most);
  const columns = form === "list" ? columnsOf(shown, inspection) : null;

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
