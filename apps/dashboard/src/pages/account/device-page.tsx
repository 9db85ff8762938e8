import { Link } from "@tanstack/react-router";
import { useState, type ReactNode } from "react";
import type { DeviceRequest } from "#protocol";
import { api } from "../../server/api.ts";
import { useCourse } from "../../shell/course.ts";
import { Action } from "../../ui/action.tsx";
import { Fact, Facts } from "../../ui/facts.tsx";
import { Input } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { PromptPage } from "./prompt-page.tsx";

/**
 * The page on which a user approves `umix login`. The user must type the code that the command
 * prints. If a link could carry the code, a stranger could send a link that approves the stranger's
 * device.
 */
export function DevicePage(): ReactNode {
  const [stage, setStage] = useState<"typing" | DeviceRequest | "approved" | "refused">("typing");
  return (
    <PromptPage title="Log in a device">
      {stage === "typing" && (
        <Form
          submitLabel="Continue"
          submit={(form) => api.getDeviceRequest({ params: { code: form.text("code") } })}
          onDone={setStage}
        >
          <Input
            label="Code"
            name="code"
            hint="The eight letters that umix login shows in your terminal."
            autoCapitalize="characters"
            spellCheck={false}
            pattern="\s*([A-Za-z][^A-Za-z]*){8}"
            title="Eight letters, such as BCDF-GHJK"
            required
            autoFocus
          />
        </Form>
      )}
      {typeof stage === "object" && <Decision request={stage} onDone={setStage} />}
      {stage === "approved" && (
        <Notice tone="good" role="status" title="Approved">
          Go back to your terminal. Your devices are listed under{" "}
          <Link to="/account">your account</Link>.
        </Notice>
      )}
      {stage === "refused" && (
        <Notice tone="info" role="status" title="Refused">
          The device was not logged in.
        </Notice>
      )}
    </PromptPage>
  );
}

interface DecisionProps {
  request: DeviceRequest;
  onDone: (outcome: "approved" | "refused") => void;
}

function Decision({ request: { code, name, address }, onDone }: DecisionProps): ReactNode {
  const { person } = useCourse().me;
  const params = { code };
  return (
    <>
      <Facts>
        <Fact name="Name reported by the device">{name}</Fact>
        <Fact name="Device's IP address">{address}</Fact>
        <Fact name="Will be logged in as">
          {person.name} ({person.login})
        </Fact>
      </Facts>
      <Notice tone="warn" role="status" title="Did you run umix login yourself, just now?">
        If someone sent you this code, refuse it. Approving would let them act as you.
      </Notice>
      <div className="row end">
        <Action
          label="Refuse"
          run={(send) => send.refuseDevice({ params }).then(() => onDone("refused"))}
        />
        <Action
          label="Approve"
          variant="primary"
          run={(send) => send.approveDevice({ params }).then(() => onDone("approved"))}
        />
      </div>
    </>
  );
}
