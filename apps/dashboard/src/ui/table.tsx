import { ArrowDown, ArrowUp } from "lucide-react";
import type { Key, ReactNode } from "react";
import "./table.css";

export interface Column<Row> {
  name: string;
  /** A few words under the heading. */
  note?: string;
  cell: (row: Row) => ReactNode;
  /**
   * CSS classes for the column. `number` aligns right, `actions` aligns right and hides the
   * heading, `wide-only` hides the column on a phone, and `breaks` lets a long word wrap in the
   * middle.
   */
  className?: string;
  sort?: { direction: "ascending" | "descending" | undefined; toggle: () => void };
}

interface TableProps<Row> {
  /** The label for screen readers. */
  name: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  rowKey: (row: Row, index: number) => Key;
}

export function Table<Row>({ name, columns, rows, rowKey }: TableProps<Row>): ReactNode {
  return (
    <div className="table" role="group" aria-label={name} tabIndex={0}>
      <table aria-label={name}>
        <thead>
          <tr>
            {columns.map((column) => (
              <Heading key={column.name} column={column} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={rowKey(row, index)}>
              {columns.map((column) => (
                <td key={column.name} className={column.className}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Heading<Row>({ column }: { column: Column<Row> }): ReactNode {
  const { name, note, className, sort } = column;
  return (
    <th scope="col" className={className} aria-sort={sort?.direction}>
      {sort ? (
        <button type="button" onClick={sort.toggle}>
          {name}
          {sort.direction === "ascending" && <ArrowUp />}
          {sort.direction === "descending" && <ArrowDown />}
        </button>
      ) : (
        <span className={className === "actions" ? "visually-hidden" : undefined}>{name}</span>
      )}
      {note && <div className="heading-note">{note}</div>}
    </th>
  );
}
