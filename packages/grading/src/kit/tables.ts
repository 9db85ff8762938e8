/**
 * Writes Markdown tables. Their columns are lined up, since students also read a kit's pages as
 * plain text.
 */

/** The maximum width to which a column is padded. A longer cell overflows. */
const MAX_COLUMN_WIDTH = 120;
/** A table with more columns than this is left unaligned. */
const MAX_COLUMNS = 20;

const TABLE = /^(?:\|.*\n)+/gm;
const DELIMITER_CELL = /^:?-+:?$/;

function cellsOf(row: string): string[] {
  const inner = row.trim().replace(/^\||\|$/g, "");
  return inner.split(/(?<!\\)\|/).map((cell) => cell.trim());
}

/**
 * Pads a table's cells so that its columns line up. Text that only looks like a table, such as a
 * drawing, is returned unchanged.
 */
function align(table: string): string {
  const rows = table.trimEnd().split("\n").map(cellsOf);
  const delimiters = rows[1] ?? [];
  const isTable =
    delimiters.length <= MAX_COLUMNS &&
    delimiters.every((cell) => DELIMITER_CELL.test(cell)) &&
    rows.every((cells) => cells.length === delimiters.length);
  if (!isTable) return table;

  const widths = delimiters.map((_, column) => {
    const widest = rows.reduce(
      (maximum, cells) => Math.max(maximum, cells[column]?.length ?? 0),
      0,
    );
    return Math.min(widest, MAX_COLUMN_WIDTH);
  });
  const lines = rows.map((cells) =>
    cells.map((cell, column) => {
      const width = widths[column] ?? 0;
      if (cells === delimiters)
        return cell.replace("-", "-".repeat(Math.max(1, width - cell.length + 1)));
      return delimiters[column]?.endsWith(":") ? cell.padStart(width) : cell.padEnd(width);
    }),
  );
  return lines.map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

/** Returns a Markdown table whose last column is aligned to the right, for numbers. */
export function tableOf(headings: readonly string[], rows: readonly string[][]): string {
  const delimiters = headings.map((_, column) => (column === headings.length - 1 ? "---:" : "---"));
  const lines = [headings, delimiters, ...rows].map((cells) =>
    cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | "),
  );
  return lines.map((line) => `| ${line} |`).join("\n");
}

export function withAlignedTables(page: string): string {
  return page.replace(TABLE, align);
}
