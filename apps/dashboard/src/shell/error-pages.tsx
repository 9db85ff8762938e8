import { Link, type ErrorComponentProps } from "@tanstack/react-router";
import { Bug, MapPinOff } from "lucide-react";
import type { ReactNode } from "react";
import { Empty } from "../ui/empty.tsx";
import { Page } from "../ui/page.tsx";

export function NotFound(): ReactNode {
  const home = (
    <Link to="/" className="button">
      Go to the home page
    </Link>
  );
  return (
    <Page title="Not found">
      <div className="card">
        <Empty
          icon={MapPinOff}
          title="This page does not exist, or you do not have access to it"
          action={home}
        >
          The address may be mistyped, or meant for someone else.
        </Empty>
      </div>
    </Page>
  );
}

export function Crashed({ error }: ErrorComponentProps): ReactNode {
  const reload = (
    <button type="button" className="button" onClick={() => location.reload()}>
      Reload
    </button>
  );
  return (
    <div className="card" role="alert">
      <Empty icon={Bug} title="This page could not be displayed" action={reload}>
        {error instanceof Error ? error.message : String(error)}
      </Empty>
    </div>
  );
}
