import type { ReactNode } from "react";
import type { ListedPerson } from "#protocol";
import { ROLE_NAMES } from "../../text/labels.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Input } from "../../ui/field.tsx";
import { Setting } from "../../ui/setting.tsx";
import { LinkedAccounts } from "./accounts.tsx";
import { NewSignInLink, NewToken } from "./credentials.tsx";
import { Devices } from "./devices.tsx";
import { EditPerson } from "./person-form.tsx";

interface Props {
  person: ListedPerson;
}

export function ManagePerson({ person, onClose }: Props & { onClose: () => void }): ReactNode {
  return (
    <Dialog title={person.name} onClose={onClose}>
      <div className="card divided">
        <Setting
          name={ROLE_NAMES[person.role]}
          note={person.email}
          actions={<EditPerson person={person} />}
        >
          {person.login}
        </Setting>
        {person.active ? (
          <ActivePersonRows person={person} />
        ) : (
          <InactivePersonRows person={person} />
        )}
      </div>
    </Dialog>
  );
}

function ActivePersonRows({ person }: Props): ReactNode {
  const params = { login: person.login };
  const revoke = (
    <DialogAction
      label="Revoke all access"
      variant="compact"
      title={`Revoke the access of ${person.name}`}
      submitLabel="Revoke"
      danger
      submit={(_, send) => send.revokeTokens({ params })}
    >
      <p>
        This person's tokens and sign-in links will stop working, and they will be signed out on
        every device. They stay in the course, and can still sign in with a linked campus or
        course-site account.
      </p>
    </DialogAction>
  );
  const deactivate = (
    <DialogAction
      label="Deactivate"
      variant="compact"
      title={`Deactivate ${person.name}`}
      submitLabel="Deactivate"
      danger
      submit={(_, send) => send.updatePerson({ params, body: { active: false } })}
    >
      <p>
        This person will be unable to sign in, and will be left out of lists and exports. Their work
        is kept, and you can reactivate them later.
      </p>
    </DialogAction>
  );
  return (
    <>
      <Setting
        name="Token"
        actions={
          <>
            {revoke}
            <NewToken person={person} />
          </>
        }
      >
        {person.hasToken ? "Has one" : "Has none"}
      </Setting>
      <Setting name="Sign-in link" actions={<NewSignInLink person={person} />}>
        Each new link can be used only once
      </Setting>
      <LinkedAccounts login={person.login} />
      <Devices login={person.login} />
      <Setting name="Active" actions={deactivate}>
        In the course
      </Setting>
    </>
  );
}

function InactivePersonRows({ person: { login, name } }: Props): ReactNode {
  const params = { login };
  const reactivate = (
    <DialogAction
      label="Reactivate"
      variant="compact"
      title={`Reactivate ${name}`}
      submitLabel="Reactivate"
      submit={(_, send) => send.updatePerson({ params, body: { active: true } })}
    >
      <p>This person will be able to sign in again, and will reappear in lists and exports.</p>
    </DialogAction>
  );
  const erase = (
    <DialogAction
      label="Erase"
      variant="compact"
      title={`Permanently erase ${name}`}
      submitLabel="Erase permanently"
      danger
      submit={(form, send) => send.erasePerson({ params, body: { confirm: form.text("confirm") } })}
    >
      <p>Their turn-ins, reports and grades are deleted. This cannot be undone.</p>
      <Input label={`Type ${login} to confirm`} name="confirm" autoCapitalize="none" required />
    </DialogAction>
  );
  return (
    <>
      <Setting name="Inactive" actions={reactivate}>
        Out of the course
      </Setting>
      <Setting name="Data" actions={erase}>
        Their work is kept
      </Setting>
    </>
  );
}
