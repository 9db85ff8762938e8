import { useNavigate } from "@tanstack/react-router";
import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { pluralise } from "#umix";
import { useApi } from "../../server/queries.ts";
import { useAssignment } from "../../shell/course.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { GraderSelect } from "../graders/grader-select.tsx";

interface StartRegradeProps {
  label: string;
  variant?: "primary" | "compact";
  /** The students to regrade. Without it, the whole class is regraded. */
  logins?: string[];
}

/**
 * Lists the grader versions for a regrade. A version whose regrade was undone is listed, but is
 * never the default.
 */
function RegradeGraderSelect(): ReactNode {
  const { name, kind, graderVersion } = useAssignment();
  const list = useApi("listRegrades", { params: { assignment: name } });
  return (
    <Loaded query={list}>
      {({ regrades }) => (
        <GraderSelect
          currentVersion={graderVersion}
          kind={kind}
          undone={regrades.filter(({ status }) => status === "undone").map((one) => one.toVersion)}
        />
      )}
    </Loaded>
  );
}

export function StartRegrade({ label, variant, logins }: StartRegradeProps): ReactNode {
  const assignment = useAssignment().name;
  const navigate = useNavigate();
  return (
    <DialogAction
      label={label}
      variant={variant}
      icon={RefreshCw}
      title={`Regrade ${logins ? pluralise(logins.length, "student") : `all of ${assignment}`}`}
      submitLabel="Start"
      submit={(form, send) =>
        send.startRegrade({
          params: { assignment },
          body: { graderVersion: form.textOrNull("graderVersion") ?? undefined, logins },
        })
      }
      onDone={({ id }) =>
        void navigate({
          to: "/assignments/$assignment/regrades/$id",
          params: { assignment, id: String(id) },
        })
      }
    >
      <p>
        Starting a regrade does not change any grades. You will see a preview of the grades that
        would change, and an instructor can then apply the regrade.
      </p>
      <RegradeGraderSelect />
    </DialogAction>
  );
}
