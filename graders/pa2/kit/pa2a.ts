// umix: policy=ROUNDROBIN

import { Fork, Printf } from "umix/user";

export function Main(): void {
  const letter = Fork() === 0 ? "b" : "a";
  for (let i = 1; i <= 200_000; i++) {
    if (i % 10_000 === 0) Printf("%s", letter);
  }
}
