import type { ReactNode } from "react";
import type { StudentAssignment } from "#protocol";
import { useApi } from "../../server/queries.ts";
import type { Send } from "../../server/send.ts";
import { formatNumber } from "../../text/numbers.ts";
import { formatTime } from "../../text/times.ts";
import { Action, DialogAction } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Input, TextArea } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Setting } from "../../ui/setting.tsx";
import { Time } from "../../ui/time.tsx";
import { ExtensionFields, readExtensionFields } from "../students/extension-fields.tsx";
import { Excusal } from "./excusal.tsx";
import { PointsAdjustment } from "./points-adjustment.tsx";
import { TermWideExtension } from "./term-wide-extension.tsx";

interface Props {
  standing: StudentAssignment;
}

export function paramsOf({ assignment, person }: StudentAssignment): {
  assignment: string;
  login: string;
} {
  return { assignment: assignment.name, login: person.login };
}

/**
 * The card in which staff adjust one student's deadline and grade. A pin fixes which turn-in
 * counts, and a waiver cancels a rule's deduction.
 */
export function Adjustments({ standing }: Props): ReactNode {
  const { adjustments, submissions, withdrawn = [] } = standing;
  const params = paramsOf(standing);
  const pin = adjustments?.pin;
  return (
    <Card title="Adjustments" note="these stay in effect after a regrade" flush>
      <div className="divided">
        <Extension standing={standing} />
        <TermWideExtension standing={standing} />
        <LateDays standing={standing} />
        <PointsAdjustment standing={standing} />
        <Override standing={standing} />
        <Excusal standing={standing} />
        {pin && (
          <Setting
            name="Pin"
            note={pin.comment}
            actions={
              <Action
                label="Unpin"
                variant="quiet"
                expectedValue={pin}
                run={(send) => send.removePin({ params })}
              />
            }
          >
            Turn-in #
            {[...submissions, ...withdrawn].find(({ id }) => id === pin.submissionId)?.number}
          </Setting>
        )}
        {adjustments?.waivers.map(({ rule, comment }) => (
          <Setting
            key={rule}
            name="Waiver"
            note={comment}
            actions={
              <Action
                label="Remove waiver"
                expectedValue={{ rule, comment }}
                variant="quiet"
                run={(send) => send.removeWaiver({ params: { ...params, rule } })}
              />
            }
          >
            <code>{rule}</code>
          </Setting>
        ))}
      </div>
    </Card>
  );
}

function Extension({ standing }: Props): ReactNode {
  const { person, deadline, assignment, adjustments } = standing;
  const zone = assignment.timezone;
  const params = paramsOf(standing);
  const extension = adjustments?.extension;
  const closes = deadline.closesAt && `Closes ${formatTime(deadline.closesAt, zone, "second")}`;

  function extend(form: FormValues, send: Send): Promise<unknown> {
    const body = readExtensionFields(form);
    if (!form.isChecked("allParts")) return send.setExtension({ params, body });
    const group = { logins: [person.login], allParts: true };
    return send.grantExtensions({
      params: { assignment: assignment.name },
      body: { ...body, ...group },
    });
  }

  const actions = (
    <>
      {extension && (
        <Action
          label="Remove extension"
          expectedValue={extension}
          variant="quiet"
          run={(send) => send.removeExtension({ params })}
        />
      )}
      <DialogAction
        label="Extend"
        expectedValue={extension}
        variant="compact"
        title={`Extend the deadline of ${person.name}`}
        submitLabel="Save"
        submit={extend}
      >
        <ExtensionFields dueAt={deadline.dueAt} extension={extension} />
      </DialogAction>
    </>
  );
  return (
    <Setting
      name={deadline.extended ? "Extended to" : "Deadline"}
      note={[closes, extension?.comment].filter(Boolean).join("\n")}
      actions={actions}
    >
      {deadline.dueAt === null ? (
        <span className="muted">None</span>
      ) : (
        <Time at={deadline.dueAt} zone={zone} format="full" />
      )}
    </Setting>
  );
}

function LateDays({ standing: { person, lateDays } }: Props): ReactNode {
  const courseLateDays = useApi("getCourseSettings", {}).data?.lateDays;
  const editButton = courseLateDays !== undefined && (
    <DialogAction
      label="Set extra days"
      expectedValue={{ extra: lateDays.allowed - courseLateDays }}
      variant="compact"
      title={`Late days of ${person.name}`}
      submitLabel="Save"
      submit={(form, send) =>
        send.setExtraLateDays({
          params: { login: person.login },
          body: { extra: form.number("extra") },
        })
      }
    >
      <Input
        label="Extra late days"
        name="extra"
        type="number"
        min={0}
        hint={`These are for the whole term, in addition to the ${courseLateDays} that every student has.`}
        defaultValue={lateDays.allowed - courseLateDays}
        required
      />
    </DialogAction>
  );
  return (
    <Setting name="Late days" actions={editButton}>
      {lateDays.left} of {lateDays.allowed} left
    </Setting>
  );
}

function Override({ standing }: Props): ReactNode {
  const { person, assignment, adjustments } = standing;
  const params = paramsOf(standing);
  const override = adjustments?.override;
  const actions = (
    <>
      {override && (
        <Action
          label="Remove override"
          expectedValue={override}
          variant="quiet"
          run={(send) => send.removeOverride({ params })}
        />
      )}
      <DialogAction
        label="Override"
        variant="compact"
        title={`Override the grade of ${person.name}`}
        submitLabel="Save"
        expectedValue={override}
        submit={(form, send) =>
          send.setOverride({
            params,
            body: { score: form.number("score"), comment: form.text("comment") },
          })
        }
      >
        <Input
          label="Grade"
          name="score"
          type="number"
          min={0}
          step="any"
          hint={`Out of ${assignment.maxScore}. No late penalty is taken from it.`}
          defaultValue={override?.score}
          required
        />
        <TextArea
          label="Comment"
          name="comment"
          hint="The student can see this comment once grades are published."
          defaultValue={override?.comment}
          required
        />
      </DialogAction>
    </>
  );
  return (
    <Setting name="Override" note={override?.comment} actions={actions}>
      {override ? (
        <strong>{formatNumber(override.score)}</strong>
      ) : (
        <span className="muted">None</span>
      )}
    </Setting>
  );
}
