import { Link, useNavigate } from "@tanstack/react-router";
import { LogOut } from "lucide-react";
import type { ReactNode } from "react";
import { signOut } from "../../server/queries.ts";
import { useCourse } from "../../shell/course.ts";
import { chooseTheme, currentTheme, THEMES, type Theme } from "../../shell/theme.ts";
import { ROLE_NAMES } from "../../text/labels.ts";
import { Action } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Page } from "../../ui/page.tsx";
import { Setting } from "../../ui/setting.tsx";
import { LinkedAccounts } from "../people/accounts.tsx";
import { NewSignInLink, NewToken } from "../people/credentials.tsx";
import { Devices } from "../people/devices.tsx";

const THEME_NAMES: Record<Theme, string> = {
  system: "System default",
  light: "Light",
  dark: "Dark",
};

export function AccountPage(): ReactNode {
  const { me } = useCourse();
  const { person, server } = me;
  const navigate = useNavigate();

  async function signOutAndGoHome(): Promise<void> {
    await signOut(me);
    await navigate({ to: "/" });
  }

  const theme = (
    <select
      aria-label="Theme"
      defaultValue={currentTheme()}
      onChange={(event) => chooseTheme(event.target.value as Theme)}
    >
      {THEMES.map((each) => (
        <option key={each} value={each}>
          {THEME_NAMES[each]}
        </option>
      ))}
    </select>
  );
  return (
    <div className="narrow">
      <Page
        title={person.name}
        summary={[ROLE_NAMES[person.role], person.login, person.email].map((detail, index) => (
          <span key={index}>{detail}</span>
        ))}
        actions={<Action label="Sign out" icon={LogOut} run={signOutAndGoHome} />}
      >
        <Card title="Your account" flush>
          <div className="divided">
            <LinkedAccounts login={person.login} mayAdd />
            <Setting
              name="Token"
              note="If it is lost, or someone else has seen it, make a new one."
              actions={<NewToken person={person} />}
            >
              Your token signs you in to this site, and lets your scripts use the API.
            </Setting>
            <Setting name="Sign-in link" actions={<NewSignInLink person={person} />}>
              A link signs you in once, for example on another device.
            </Setting>
            <Setting name="Appearance" actions={theme}>
              This choice applies only to this browser.
            </Setting>
          </div>
        </Card>
        <Card title="Your devices" flush>
          <div className="divided">
            <Devices login={person.login} />
            <Setting
              name="New device"
              actions={
                <Link to="/device" className="button compact">
                  Enter a code
                </Link>
              }
            >
              To log in the umix command on a computer, run{" "}
              <code>umix login {location.origin}</code> there. Then enter the code that the command
              prints.
            </Setting>
          </div>
        </Card>
        <p className="muted small">Umix Grader {server.version}</p>
      </Page>
    </div>
  );
}
