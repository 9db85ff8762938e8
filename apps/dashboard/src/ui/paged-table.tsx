import { ChevronLeft, ChevronRight } from "lucide-react";
import { useRef, useState, type ComponentProps, type ReactNode } from "react";
import { formatNumber } from "../text/numbers.ts";
import { Table } from "./table.tsx";

const PAGE_SIZE = 100;

type PagedTableProps<Row> = ComponentProps<typeof Table<Row>> & {
  /**
   * The page to show, counted from 1. A caller that keeps the page number in the URL passes both
   * this and `onPage`.
   */
  page?: number;
  onPage?: (page: number) => void;
};

/** A table that shows PAGE_SIZE rows per page, with buttons for the previous and next page. */
export function PagedTable<Row>({ rows, page, onPage, ...table }: PagedTableProps<Row>): ReactNode {
  const top = useRef<HTMLDivElement>(null);
  const [ownPage, setOwnPage] = useState(1);
  const lastPage = Math.max(1, Math.ceil(rows.length / PAGE_SIZE));
  const current = Math.min(page ?? ownPage, lastPage);
  const start = (current - 1) * PAGE_SIZE;
  const shown = rows.slice(start, start + PAGE_SIZE);

  function turnTo(next: number): void {
    (onPage ?? setOwnPage)(next);
    top.current?.scrollIntoView();
  }

  return (
    <div ref={top}>
      <Table {...table} rows={shown} />
      {lastPage > 1 && (
        <div className="table-foot row spread">
          <span className="muted small">
            {formatNumber(start + 1)}–{formatNumber(start + shown.length)} of{" "}
            {formatNumber(rows.length)}
          </span>
          <div className="row">
            <button
              type="button"
              className="button compact"
              disabled={current === 1}
              onClick={() => turnTo(current - 1)}
            >
              <ChevronLeft /> Previous
            </button>
            <button
              type="button"
              className="button compact"
              disabled={current === lastPage}
              onClick={() => turnTo(current + 1)}
            >
              Next <ChevronRight />
            </button>
          </div>
        </div>
      )}
    </div>
  );
}
