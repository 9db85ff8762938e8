import { Fork, Printf, Seminit, Signal, Wait } from "umix/user";

function play(word: string, mine: number, theirs: number): void {
  for (let i = 0; i < 3; i++) {
    Wait(mine);
    Printf("%s\n", word);
    Signal(theirs);
  }
}

export function Main(): void {
  const ping = Seminit(1);
  const pong = Seminit(0);
  if (Fork() === 0) play("pong", pong, ping);
  else play("ping", ping, pong);
}
