import type { ReactNode } from "react";
import { useApi } from "../../server/queries.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Setting } from "../../ui/setting.tsx";
import { Time } from "../../ui/time.tsx";

/** Lists a person's logged-in devices as `Setting` rows. */
export function Devices({ login }: { login: string }): ReactNode {
  const list = useApi("listDevices", { params: { login } }, { refetchOnMount: "always" });
  return (
    <Loaded query={list}>
      {({ devices }) =>
        devices.map(({ id, name, createdAt }) => (
          <Setting
            key={id}
            name="Device"
            note={
              <>
                Logged in <Time at={createdAt} />
              </>
            }
            actions={
              <DialogAction
                label="Revoke"
                variant="compact"
                title={`Log out ${name}`}
                submitLabel="Revoke"
                danger
                submit={(_, send) => send.revokeDevice({ params: { login, id } })}
              >
                <p>
                  This revokes the device's token, which logs the device out. To use the umix
                  commands on that device again, run umix login on it.
                </p>
              </DialogAction>
            }
          >
            {name}
          </Setting>
        ))
      }
    </Loaded>
  );
}
