import { useState, type ReactNode } from "react";
import { parsePastedReceipt, type Receipt, type ReceiptVerdict } from "#protocol";
import { api } from "../../server/api.ts";
import { useAssignment } from "../../shell/course.ts";
import { Card } from "../../ui/card.tsx";
import { TextArea } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Time } from "../../ui/time.tsx";

type Checked = Receipt & ReceiptVerdict;

async function check(text: string): Promise<Checked> {
  const receipt = parsePastedReceipt(text);
  if (receipt === null)
    throw new Error(
      "This is not a receipt. Paste everything in the receipt file, including the opening and closing braces.",
    );
  return { ...receipt, ...(await api.verifyReceipt({ body: receipt })) };
}

export function ReceiptCheck(): ReactNode {
  const [checked, setChecked] = useState<Checked | null>(null);
  return (
    <Card title="Check a receipt">
      <Form submitLabel="Check" submit={(form) => check(form.text("receipt"))} onDone={setChecked}>
        <TextArea
          label="Receipt"
          name="receipt"
          hint="If a student says that a turn-in is missing, paste their receipt here."
          spellCheck={false}
          onChange={() => setChecked(null)}
          required
        />
      </Form>
      {checked && <CheckResult {...checked} />}
    </Card>
  );
}

function CheckResult(checked: Checked): ReactNode {
  const { valid, stored, withdrawnAt, login, assignment, receivedAt } = checked;
  const { timezone } = useAssignment();
  if (!valid) {
    return (
      <Notice tone="bad" role="status" title="This receipt is not valid">
        The receipt was altered, or was issued by another server.
      </Notice>
    );
  }
  return (
    <Notice
      tone={stored && !withdrawnAt ? "good" : "warn"}
      role="status"
      title="The receipt is genuine"
    >
      {login} turned in {assignment} on <Time at={receivedAt} zone={timezone} format="full" />.
      {!stored &&
        " The file is no longer stored: it was erased or lost. If it was lost, ask the student for the file, and turn it in for them with the time on this receipt."}
      {withdrawnAt && (
        <p>
          Staff withdrew it on <Time at={withdrawnAt} zone={timezone} />, so it does not count.
        </p>
      )}
    </Notice>
  );
}
