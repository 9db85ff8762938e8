import type { ReactNode } from "react";
import { Page } from "../../ui/page.tsx";
import { Exports } from "./exports.tsx";
import { FolderImport } from "./folder-import.tsx";
import { Publication } from "./publication.tsx";
import { GradeSyncCard } from "./grade-sync-card.tsx";
import { ReceiptCheck } from "./receipt-check.tsx";

export function GradesPage(): ReactNode {
  return (
    <div className="narrow">
      <Page
        title="Grades"
        summary="Publish and export grades, import turn-ins, and verify students' turn-in receipts."
      >
        <Publication />
        <GradeSyncCard />
        <Exports />
        <FolderImport />
        <ReceiptCheck />
      </Page>
    </div>
  );
}
