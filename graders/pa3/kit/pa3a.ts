import { Delay, Exit, Fork, Printf, Regshm } from "umix/user";

const shared = { total: 0 };

function add(): void {
  for (let i = 0; i < 5; i++) shared.total = shared.total + 1;
}

export function Main(): void {
  Regshm(shared);
  for (let child = 0; child < 2; child++) {
    if (Fork() === 0) {
      add();
      Exit();
    }
  }
  add();
  // Time passes only when nobody can run, so the children have finished after this.
  Delay(1);
  Printf("The total is %d\n", shared.total);
}
