import { useState, type ReactNode } from "react";
import { useApi } from "../../server/queries.ts";
import { Card } from "../../ui/card.tsx";
import { Empty } from "../../ui/empty.tsx";
import { Checkbox } from "../../ui/field.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { RequestTable } from "./request-table.tsx";

export function InboxPage(): ReactNode {
  const [includeResolved, setIncludeResolved] = useState(false);
  const list = useApi("listRequests", { query: { includeResolved } });
  const resolvedCheckbox = (
    <Checkbox
      label="Show resolved requests"
      checked={includeResolved}
      onChange={({ target }) => setIncludeResolved(target.checked)}
    />
  );
  return (
    <div className="narrow">
      <Page title="Regrade requests">
        <Card title="Inbox" note="oldest first" actions={resolvedCheckbox} flush>
          <Loaded query={list}>
            {({ requests }) =>
              requests.length === 0 ? (
                <Empty
                  title={includeResolved ? "No regrade requests" : "No open regrade requests"}
                />
              ) : (
                <RequestTable requests={requests} />
              )
            }
          </Loaded>
        </Card>
      </Page>
    </div>
  );
}
