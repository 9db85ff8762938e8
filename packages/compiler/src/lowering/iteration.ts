/**
 * Lowers the iterator protocol, for `for…of` and array patterns. An iterator's methods are ordinary
 * calls, and so may switch processes. In the emitted code, `$` is the runtime, and `$v` is the last
 * call's result. `callImplicitly` makes a call that the syntax implies.
 *
 *     for (const v of o)    $v = $.callImplicitly($.iteratorMethod(o), o);
 *                           $t1 = $.iteratorResult($v);
 *                           case 7: … $v = $.callImplicitly($t1.next, $t1); …
 */
import type * as t from "@babel/types";
import type { Lowering } from "./lowering.ts";
import { withCatch, withFinally } from "./try.ts";

export interface Iteration {
  /**
   * Emits one call of `next`. Afterwards `valueTemporary` holds the next element, or
   * `isDoneTemporary` is true.
   */
  advance: () => void;
  valueTemporary: string;
  isDoneTemporary: string;
}

/**
 * Emits the code to get an iterator, then `body`, and then the code that closes the iterator if it
 * is unfinished.
 */
export function withIteration(
  iterable: string,
  source: t.Node,
  lowering: Lowering,
  body: (iteration: Iteration) => void,
): void {
  const { code } = lowering;
  lowering.emitPosition(source, source);
  code.call(`$.callImplicitly($.iteratorMethod(${iterable}), ${iterable})`);
  const iterator = code.storeInTemporary("$.iteratorResult($v)");
  const next = code.storeInTemporary(`${iterator}.next`);
  const isDoneTemporary = code.storeInTemporary("false");
  const valueTemporary = code.newTemporary();

  const advance = (): void => {
    const end = code.newLabel();
    code.emit(`${valueTemporary} = undefined;`);
    code.jumpIf(isDoneTemporary, end);
    // The flag is set to true before the call and reset after it, because an iterator whose `next`
    // throws must not be closed.
    code.emit(`${isDoneTemporary} = true;`);
    code.call(`$.callImplicitly(${next}, ${iterator})`);
    code.emit(
      `if (!$.iteratorResult($v).done) { ${valueTemporary} = $v.value; ${isDoneTemporary} = false; }`,
    );
    code.emitLabel(end);
  };

  const close = (isThrowing: string): void => {
    const end = code.newLabel();
    code.jumpIf(isDoneTemporary, end);
    const callReturn = (): void => {
      const method = code.storeInTemporary(`${iterator}.return`);
      code.jumpIf(`${method} == null`, end);
      code.call(`$.callImplicitly(${method}, ${iterator})`);
      code.emit("$.iteratorResult($v);");
    };
    // If an exception is already being thrown, an exception from closing the iterator is dropped.
    withCatch(lowering, callReturn, () => code.emit(`if (!(${isThrowing})) throw $v;`));
    code.emitLabel(end);
  };
  withFinally(lowering, () => body({ advance, valueTemporary, isDoneTemporary }), close);
}
