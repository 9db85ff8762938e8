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
  value: string;
  isDone: string;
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
  const iterator = code.keep("$.iteratorResult($v)");
  const next = code.keep(`${iterator}.next`);
  const isDone = code.keep("false");
  const value = code.newTemporary();

  const advance = (): void => {
    const end = code.newLabel();
    code.emit(`${value} = undefined;`);
    code.jumpIf(isDone, end);
    // The flag is set to true before the call and reset after it, because an iterator whose `next`
    // throws must not be closed.
    code.emit(`${isDone} = true;`);
    code.call(`$.callImplicitly(${next}, ${iterator})`);
    code.emit(`if (!$.iteratorResult($v).done) { ${value} = $v.value; ${isDone} = false; }`);
    code.mark(end);
  };

  const close = (isThrowing: string): void => {
    const end = code.newLabel();
    code.jumpIf(isDone, end);
    const callReturn = (): void => {
      const method = code.keep(`${iterator}.return`);
      code.jumpIf(`${method} == null`, end);
      code.call(`$.callImplicitly(${method}, ${iterator})`);
      code.emit("$.iteratorResult($v);");
    };
    // If an exception is already being thrown, an exception from closing the iterator is dropped.
    withCatch(lowering, callReturn, () => code.emit(`if (!(${isThrowing})) throw $v;`));
    code.mark(end);
  };
  withFinally(lowering, () => body({ advance, value, isDone }), close);
}
