import { escapeLine } from "./escape.ts";
import { style, widthOf } from "./style.ts";

export interface Column<Row> {
  heading: string;
  /** Returns the cell's plain text, which the table escapes, or null for an empty cell. */
  cell(row: Row): string | number | null;
  align?: "right";
  /** Colours the escaped text. */
  paint?(text: string, row: Row): string;
}

export function formatTable<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string {
  const laidOut = columns.map((column) => {
    const cells = rows.map((row) => {
      const text = escapeLine(String(column.cell(row) ?? ""));
      return text && (column.paint?.(text, row) ?? text);
    });
    cells.unshift(style.bold(column.heading));
    const width = cells.reduce((widest, cell) => Math.max(widest, widthOf(cell)), 0);
    return cells.map((cell) => {
      const padding = " ".repeat(width - widthOf(cell));
      return column.align === "right" ? padding + cell : cell + padding;
    });
  });
  const lineAt = (index: number): string => laidOut.map((cells) => cells[index]).join("  ");
  return Array.from({ length: rows.length + 1 }, (_, index) => lineAt(index).trimEnd()).join("\n");
}
