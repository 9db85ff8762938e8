import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { ROLES, roleSchema, whyNotAnEmail, type NewPerson, type Person } from "#protocol";
import { ROLE_NAMES } from "../../text/labels.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Input, Select } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";

function readDetails(form: FormValues): Omit<NewPerson, "login"> {
  const email = form.textOrNull("email");
  const problem = email && whyNotAnEmail(email);
  if (problem) throw new Error(problem);
  return {
    name: form.text("name"),
    role: roleSchema.parse(form.text("role")),
    email,
    studentId: form.textOrNull("studentId"),
    section: form.textOrNull("section"),
  };
}

function Fields({ person }: { person?: Person }): ReactNode {
  return (
    <div className="fields">
      {!person && <Input label="Login" name="login" autoCapitalize="none" required />}
      <Input label="Name" name="name" defaultValue={person?.name} required />
      <Select label="Role" name="role" defaultValue={person?.role}>
        {ROLES.map((role) => (
          <option key={role} value={role}>
            {ROLE_NAMES[role]}
          </option>
        ))}
      </Select>
      <Input label="Email" name="email" inputMode="email" defaultValue={person?.email ?? ""} />
      <Input label="Student id" name="studentId" defaultValue={person?.studentId ?? ""} />
      <Input label="Section" name="section" defaultValue={person?.section ?? ""} />
    </div>
  );
}

export function AddPerson(): ReactNode {
  return (
    <DialogAction
      label="Add a person"
      icon={Plus}
      title="Add a person"
      submitLabel="Add"
      submit={(form, send) =>
        send.addPerson({ body: { ...readDetails(form), login: form.text("login") } })
      }
    >
      <Fields />
    </DialogAction>
  );
}

export function EditPerson({ person }: { person: Person }): ReactNode {
  return (
    <DialogAction
      label="Edit"
      expectedValue={person}
      variant="compact"
      title={`Edit ${person.login}`}
      submitLabel="Save"
      submit={(form, send) =>
        send.updatePerson({ params: { login: person.login }, body: readDetails(form) })
      }
    >
      <Fields person={person} />
    </DialogAction>
  );
}
