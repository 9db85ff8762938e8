import { parse, type ParseError } from "@babel/parser";
import type { Program } from "@babel/types";
import type { SourceFile, SourceLimits } from "#umix";
import { CompileError } from "./compile-error.ts";
import { checkBrackets, nestingLimitError } from "./nesting.ts";
import { explainSyntaxError } from "./source/index.ts";

/**
 * Babel reports these as syntax errors. To TypeScript they are type errors, which never cost
 * points, so they are ignored.
 */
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
      // Decorators are parsed only so that the error message can say that they are unsupported,
      // instead of reporting a generic syntax error.
      plugins: ["typescript", "decorators-legacy", "decoratorAutoAccessors"],
      errorRecovery: true,
      attachComment: false,
      allowUndeclaredExports: true,
    });
    errors = (tree.errors ?? []).filter(({ reasonCode }) => !TYPE_ERRORS.has(reasonCode));
    if (errors.length === 0) return tree.program;
  } catch (thrown) {
    if (thrown instanceof RangeError) throw nestingLimitError(limits.nesting, null);
    errors = [thrown];
  }
  throw syntaxError(file, errors[0]);
}

function syntaxError(file: SourceFile, thrown: unknown): CompileError {
  // On some malformed input, Babel throws an internal error that has no position.
  const { loc, message } = thrown as Partial<ParseError>;
  const text =
    loc && message ? message.replace(/\.? \(\d+:\d+\)$/, "") : "This file is not valid TypeScript";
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
