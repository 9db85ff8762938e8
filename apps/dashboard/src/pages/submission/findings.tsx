import type { ReactNode } from "react";
import type { Submission } from "#protocol";
import { badgeOfFinding } from "../../report/finding-look.ts";
import { useMayCall } from "../../shell/course.ts";
import { Action, DialogAction } from "../../ui/action.tsx";
import { Badge } from "../../ui/badge.tsx";
import { Card } from "../../ui/card.tsx";
import { TextArea } from "../../ui/field.tsx";
import { Message } from "../../ui/message.tsx";

/**
 * Lists a turn-in's findings, which are the problems that the grader found in its code. They are
 * grouped by rule, because a rule costs its points once however often it is broken.
 */
export function Findings({ submission }: { submission: Submission }): ReactNode {
  const findings = (submission.report ?? submission.publicReport)?.findings ?? [];
  const mayWaive = useMayCall("setWaiver");
  if (findings.length === 0) return null;

  return (
    <Card title="Problems found in the code" flush>
      <ul className="divided">
        {[...Map.groupBy(findings, ({ rule, consequence }) => `${rule} ${consequence}`)].map(
          ([key, group]) => {
            const [first] = group;
            if (!first) return null;
            const { tone, label } = badgeOfFinding(first, submission.waivedRules);
            return (
              <li key={key} className="padded stack tight">
                <div className="row spread">
                  <span className="row">
                    <Badge tone={tone}>{label}</Badge> <code>{first.rule}</code>
                  </span>
                  {mayWaive && first.consequence === "deduction" && (
                    <Waiver submission={submission} rule={first.rule} />
                  )}
                </div>
                {group.map(({ line, message, hint }, index) => (
                  <div key={index} className="prose">
                    {line !== null && <strong>Line {line}: </strong>}
                    <Message>{message}</Message>
                    {hint !== group[index + 1]?.hint && (
                      <p className="muted">
                        <Message>{hint}</Message>
                      </p>
                    )}
                  </div>
                ))}
              </li>
            );
          },
        )}
      </ul>
    </Card>
  );
}

function Waiver({ submission, rule }: { submission: Submission; rule: string }): ReactNode {
  const params = { assignment: submission.assignment, login: submission.login, rule };
  if (submission.waivedRules?.includes(rule)) {
    return (
      <Action label="Remove waiver" variant="quiet" run={(send) => send.removeWaiver({ params })} />
    );
  }
  return (
    <DialogAction
      label="Waive"
      variant="compact"
      title={`Waive ${rule}`}
      submitLabel="Waive"
      expectedValue={null}
      submit={(form, send) => send.setWaiver({ params, body: { comment: form.text("comment") } })}
    >
      <p>The rule will cost this student nothing, in any turn-in of this assignment.</p>
      <TextArea
        label="Comment"
        name="comment"
        hint="The student can see this comment once grades are published."
        required
      />
    </DialogAction>
  );
}
