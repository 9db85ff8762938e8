import { Delay, Exit, Fork, Getpid, Printf, Regshm, Seminit, Signal, Wait } from "umix/user";

const ROOM = 2;

const shared = { inside: 0, waiting: 0 };
let lock = 0;
let gate = 0;

function enter(): void {
  Wait(lock);
  if (shared.inside >= ROOM) {
    shared.waiting++;
    Signal(lock);
    Wait(gate);
    Wait(lock);
  }
  shared.inside++;
  Printf("%d enters, which makes %d\n", Getpid(), shared.inside);
  Signal(lock);
}

function leave(): void {
  Wait(lock);
  shared.inside--;
  Printf("%d leaves\n", Getpid());
  if (shared.waiting > 0) {
    shared.waiting--;
    Signal(gate);
  }
  Signal(lock);
}

export function Main(): void {
  Regshm(shared);
  lock = Seminit(1);
  gate = Seminit(0);
  for (let visitor = 0; visitor < 5; visitor++) {
    if (Fork() === 0) {
      // The last two come just as the first two leave.
      if (visitor >= 3) Delay(10);
      enter();
      Delay(10);
      leave();
      Exit();
    }
  }
}
