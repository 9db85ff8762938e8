import type { ReactNode } from "react";
import { Page } from "../../ui/page.tsx";
import { Exports } from "./exports.tsx";
import { FolderImport } from "./folder-import.tsx";
import { Publication } from "./publication.tsx";
import { PushCard } from "./push.tsx";
import { ReceiptCheck } from "./receipt-check.tsx";

export function GradesPage(): ReactNode {
  return (
    <div className="narrow">
      <Page title="Grades" summary="Show them to students, take them out, and bring work in.">
        <Publication />
        <PushCard />
        <Exports />
        <FolderImport />
        <ReceiptCheck />
      </Page>
    </div>
  );
}
