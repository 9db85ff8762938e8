/**
 * Lowers returns. clang sends all the `return` statements of a function to one `ret`, through the
 * local %retval. We store the site of the statement that ran (its index in `CModule.sites`, the
 * table of numbered places in the code). That tells us its line, and whether the function ended
 * without a `return`. The lowered function returns the site's bitwise complement.
 *
 *     return 9;    store i32 3, ptr RETURN_SITE_SLOT ; the site of this statement
 *                  … store i32 9, ptr RESULT_ADDRESS
 *                  … ret i32 ~%site                 ; 3, or the site of the closing brace
 */
import type { Instruction } from "../ir/read.ts";
import { RETURN_VALUE, operandAt } from "../ir/syntax.ts";
import { widen } from "./calls.ts";
import { RESULT_POINTER } from "./tables.ts";
import type { FunctionWriter } from "./writer.ts";

const RETURN_SITE_SLOT = "return site";
const NO_SITE = -1;

/** Returns whether the function returns an integer or a pointer through clang's local %retval. */
function usesRetvalLocal({ definition, frame }: FunctionWriter): boolean {
  const isCompilerGenerated = frame.byName.get(RETURN_VALUE)?.variable === null;
  return isCompilerGenerated && /^(i\d+|ptr)$/.test(definition.resultType);
}

export function prepareReturn(writer: FunctionWriter): void {
  if (usesRetvalLocal(writer)) writer.storeSlot(RETURN_SITE_SLOT, "i32", String(NO_SITE));
}

export function noteReturnStatement(writer: FunctionWriter, store: Instruction): void {
  if (!usesRetvalLocal(writer) || operandAt(store.operands, 1).value !== RETURN_VALUE) return;
  writer.storeSlot(
    RETURN_SITE_SLOT,
    "i32",
    String(writer.addSite({ kind: "return", hasValue: true })),
  );
}

export function lowerReturn(writer: FunctionWriter, { operands }: Instruction): void {
  const { type, value } = operandAt(operands, 0);
  if (type !== "void") {
    const result = widen(writer, type, writer.use(value), writer.definition.isResultSignExtended);
    writer.write(`store ${result}, ptr ${RESULT_POINTER}`);
  }
  if (!usesRetvalLocal(writer)) {
    return writer.write(
      `ret i32 ${~writer.addSite({ kind: "return", hasValue: type !== "void" })}`,
    );
  }
  const storedSite = writer.loadSlot(RETURN_SITE_SLOT, "i32");
  const hadNoReturnStatement = writer.compute(`icmp eq i32 ${storedSite}, ${NO_SITE}`);
  const closingBraceSite = writer.addSite({ kind: "return", hasValue: false });
  const site = writer.compute(
    `select i1 ${hadNoReturnStatement}, i32 ${closingBraceSite}, i32 ${storedSite}`,
  );
  writer.write(`ret i32 ${writer.compute(`xor i32 ${site}, -1`)}`);
}
