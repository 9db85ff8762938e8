import { expect, test } from "vitest";
import { builtins } from "../../src/runtime/builtins.ts";
import { isObject } from "../../src/runtime/frame.ts";

test("whatever a built-in leads to is a built-in too", () => {
  const missed = [...builtins()].flatMap(([object, name]) => {
    const reached = Reflect.ownKeys(object)
      .flatMap((key) => Object.values(Object.getOwnPropertyDescriptor(object, key)))
      .concat([Object.getPrototypeOf(object)]);
    return reached.some((value) => isObject(value) && !builtins().has(value)) ? name : [];
  });
  expect(missed).toEqual([]);
  expect(builtins().get(Function.prototype.call)).toBe("Function.prototype.call");
});
