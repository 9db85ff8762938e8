import { parse, type ParseError } from "@babel/parser";
import type { Program } from "@babel/types";
import type { SourceFile, SourceLimits } from "#umix";
import { CompileError } from "./compile-error.ts";
import { checkBrackets, tooDeep } from "./nesting.ts";
import { explainSyntaxError } from "./source/index.ts";

/** Babel reports these, but to TypeScript they are type errors, which never cost points. */
const TYPE_ERRORS = new Set([
  "AbstractMethodHasImplementation",
  "AbstractPropertyHasInitializer",
  "AccessorCannotHaveTypeParameters",
  "ConstructorHasTypeParameters",
  "DeclaratorDefiniteAssertionWithInitializer",
  "DuplicateAccessibilityModifier",
  "DuplicateModifier",
  "EmptyTypeArguments",
  "EmptyTypeParameters",
  "IncompatibleModifiers",
  "InvalidModifiersOrder",
  "NonAbstractClassHasAbstractMethod",
  "OptionalTypeBeforeRequired",
  "OverrideNotInSubClass",
  "PatternIsOptional",
  "PrivateElementHasAccessibility",
  "SetAccessorCannotHaveOptionalParameter",
  "SetAccessorCannotHaveReturnType",
  "UnexpectedReadonly",
]);

export function parseModule(file: SourceFile, limits: SourceLimits): Program {
  checkBrackets(file.text, limits.nesting);
  let errors: unknown[];
  try {
    const tree = parse(file.text, {
      sourceType: "module",
      // Decorators are parsed only to be refused by name.
      plugins: ["typescript", "decorators-legacy", "decoratorAutoAccessors"],
      errorRecovery: true,
      attachComment: false,
      allowUndeclaredExports: true,
    });
    errors = (tree.errors ?? []).filter(({ reasonCode }) => !TYPE_ERRORS.has(reasonCode));
    if (errors.length === 0) return tree.program;
  } catch (thrown) {
    if (thrown instanceof RangeError) throw tooDeep(limits.nesting, null);
    errors = [thrown];
  }
  throw syntaxError(file, errors[0]);
}

function syntaxError(file: SourceFile, thrown: unknown): CompileError {
  // On some malformed input the parser fails in ways of its own, without a place.
  const { loc, message } = thrown as Partial<ParseError>;
  const text = loc && message ? message.replace(/\.? \(\d+:\d+\)$/, "") : "This is not TypeScript";
  return new CompileError(
    explainSyntaxError(file, {
      code: "syntax-error",
      message: `${text}.`,
      hint: null,
      position: loc ? { line: loc.line, column: loc.column + 1 } : null,
      length: 1,
    }),
  );
}
