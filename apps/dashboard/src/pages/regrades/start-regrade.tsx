import { useNavigate } from "@tanstack/react-router";
import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { count } from "#umix";
import { useAssignment } from "../../shell/course.ts";
import { DialogAction } from "../../ui/action.tsx";
import { GraderSelect } from "../graders/grader-select.tsx";

interface StartRegradeProps {
  label: string;
  look?: "primary" | "compact";
  /** Absent for the whole assignment. */
  logins?: string[];
}

export function StartRegrade({ label, look, logins }: StartRegradeProps): ReactNode {
  const { name: assignment, graderVersion } = useAssignment();
  const navigate = useNavigate();
  return (
    <DialogAction
      label={label}
      look={look}
      icon={RefreshCw}
      title={`Regrade ${logins ? count(logins.length, "student") : `all of ${assignment}`}`}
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
      <p>No grade changes yet. You see whose would move, and then an instructor applies it.</p>
      <GraderSelect inForce={graderVersion} />
    </DialogAction>
  );
}
