/**
 * Finds a file's functions, blocks and slots in its syntax tree. A slot is a part of the file that
 * an edit can replace, and a gap is the empty slot between two statements.
 */
import type { SyntaxNode } from "@lezer/common";
import { languageOf, tokensOf, type SourceFile } from "#umix";
import { childrenOf, syntaxTreeOf } from "../../syntax-tree.ts";
import { markConstantMacros } from "./macros.ts";
import { asCpp } from "./old-c.ts";
import type { Block, Outline, SourceFunction, Slot, Span, Statement } from "./outline.ts";
import { identifiersIn } from "./operands.ts";

const BLOCK = /^(?:Block|CompoundStatement|SwitchBody)$/;
const SIMPLE_STATEMENT = /^(?:Expression|Return|Break|Continue|Goto)Statement$/;
const DECLARATION = /^(?:Variable)?Declaration$/;
const BRACKETED_CONDITION = /^(?:ParenthesizedExpression|ConditionClause)$/;
const C_DECLARATOR = /^(?:Init|Array|Pointer|Parenthesized)Declarator$/;

/** The scope, function and statement that enclose the node that is being read. */
interface Context {
  locals: readonly string[];
  routine: SourceFunction | null;
  canBreak: boolean;
  parent: Block["parent"];
  /** The lines of the statement that encloses the node. */
  coverageLines: number[];
}

function descendantsOf(node: SyntaxNode): SyntaxNode[] {
  return childrenOf(node).flatMap((child) => [child, ...descendantsOf(child)]);
}

const isStatement = ({ name }: SyntaxNode): boolean =>
  BLOCK.test(name) || /(?:Statement|Declaration)$/.test(name);

/**
 * Returns whether the node cannot be a slot, because it contains a function's body or a syntax
 * error.
 */
const cannotBeSlot = (node: SyntaxNode): boolean =>
  descendantsOf(node).some(({ name, type }) => type.isError || BLOCK.test(name));

class OutlineReader {
  readonly outline: Outline;
  readonly #text: string;
  /** The line of each offset. */
  readonly #lines: Uint32Array;

  constructor({ name, text }: SourceFile) {
    const language = languageOf(name);
    this.outline = { language, text, slots: [], blocks: [], functions: [], declarations: [] };
    this.#text = text;
    this.#lines = new Uint32Array(text.length + 1);
    for (let offset = 0, line = 1; offset <= text.length; offset++) {
      this.#lines[offset] = line;
      if (text[offset] === "\n") line++;
    }
  }

  readModule(top: SyntaxNode): void {
    const context: Context = {
      locals: [],
      routine: null,
      canBreak: false,
      parent: null,
      coverageLines: [],
    };
    for (const child of childrenOf(top)) {
      const node = child.getChild("VariableDeclaration") ?? child;
      this.#readSizesOfFields(node, context);
      if (node.name === "PreprocDirective") this.#readMacro(node, context);
      else if (DECLARATION.test(node.name))
        this.outline.declarations.push(this.#readStatement(node, context));
      else this.#readFunctionsIn(node, context);
    }
    markConstantMacros(this.outline);
  }

  #lineAt(offset: number): number {
    return this.#lines[offset] as number;
  }

  #linesOf({ from, to }: Span): number[] {
    const first = this.#lineAt(from);
    return Array.from({ length: this.#lineAt(to) - first + 1 }, (_, index) => first + index);
  }

  #textOf({ from, to }: Span): string {
    return this.#text.slice(from, to);
  }

  #addSlot(
    role: Slot["role"],
    { from, to }: Span,
    context: Context,
    overrides: Partial<Slot> = {},
  ): Slot {
    const { locals, routine } = context;
    const text = this.#textOf({ from, to });
    const coverageLines = routine ? this.#linesOf({ from, to }) : [];
    const slot = {
      role,
      from,
      to,
      text,
      line: this.#lineAt(from),
      coverageLines,
      locals,
      enclosingFunction: routine,
      ...overrides,
    };
    this.outline.slots.push(slot);
    return slot;
  }

  #readMacro(node: SyntaxNode, context: Context): void {
    const [directive, name, body] = childrenOf(node);
    if (directive?.name !== "#define" || name === undefined || body?.name !== "PreprocArg") return;
    const tokens = tokensOf(this.#textOf(body));
    const span = {
      from: body.from + (tokens[0]?.from ?? 0),
      to: body.from + (tokens.at(-1)?.to ?? 0),
    };
    this.#addSlot("macro", span, context, { name: this.#textOf(name) });
  }

  /** Adds a slot for the size of each array field of a C struct. Functions are skipped. */
  #readSizesOfFields(node: SyntaxNode, context: Context): void {
    if (node.name === "FunctionDefinition") return;
    for (const field of descendantsOf(node).filter(({ name }) => name === "FieldDeclaration"))
      for (const array of field.getChildren("ArrayDeclarator"))
        this.#readDeclarator(array, context, true);
  }

  #readFunctionsIn(node: SyntaxNode, context: Context): void {
    for (const child of childrenOf(node)) {
      if (child.name === "PropertyDeclaration") this.#readInitialisers(child, context);
      else if (!BLOCK.test(child.name)) this.#readFunctionsIn(child, context);
      else this.#readFunction(node, child, context);
    }
  }

  #readFunction(definition: SyntaxNode, body: SyntaxNode, outer: Context): void {
    const parameters = this.#parametersOf(definition, body);
    const head = this.#text.slice(definition.from, body.from);
    const isDeclared = /^Function(?:Declaration|Definition)$/.test(definition.name);
    const name = isDeclared
      ? (identifiersIn(head.slice(0, head.indexOf("("))).at(-1) ?? null)
      : null;
    const textWithReturnType =
      this.outline.language === "c" ? head.slice(0, head.indexOf("(")) : head;
    const isTyped = this.outline.language === "c" || /\) ?:/.test(head);
    const returnsValue = /\breturn\s*[^\s;]/.test(this.#textOf(body));
    const hasReturnValue = returnsValue || (isTyped && !/\bvoid\b/.test(textWithReturnType));
    const routine: SourceFunction = { name, hasReturnValue, bodyStart: body.from + 1, parameters };
    this.outline.functions.push(routine);
    this.#readBlock(body, {
      locals: [...outer.locals, ...parameters],
      routine,
      canBreak: false,
      parent: null,
      coverageLines: this.#linesOf(body),
    });
  }

  /**
   * Returns the names of the parameters. In C the last name of each declaration is taken, because
   * Lezer parses an untyped K&R parameter, as in `f(p)`, as a type name.
   */
  #parametersOf(definition: SyntaxNode, body: SyntaxNode): string[] {
    const head = childrenOf(definition).filter(({ to }) => to <= body.from);
    const nodes = head.flatMap((node) => [node, ...descendantsOf(node)]);
    const list = nodes.find(({ name }) => name === "ParamList" || name === "ParameterList");
    if (list?.name === "ParamList") return this.#namesDeclaredBy(list);
    const declarations = list?.getChildren("ParameterDeclaration") ?? [];
    return declarations.flatMap((one) => identifiersIn(this.#textOf(one)).at(-1) ?? []);
  }

  #namesDeclaredBy(node: SyntaxNode): string[] {
    return childrenOf(node).flatMap((child) => {
      if (child.name === "VariableDefinition") return [this.#textOf(child)];
      if (child.name.endsWith("Pattern")) return this.#namesDeclaredBy(child);
      if (child.name !== "Identifier" && !C_DECLARATOR.test(child.name)) return [];
      return identifiersIn(this.#textOf(child)).slice(0, 1);
    });
  }

  /**
   * Reads the statements between a pair of braces. Each `case` of a switch becomes a separate
   * block.
   */
  #readBlock(node: SyntaxNode, context: Context): void {
    const children = childrenOf(node);
    const closer = children.at(-1);
    if (closer?.name !== "}") return;
    let statements: SyntaxNode[] = [];
    let isReachable = node.parent?.name !== "SwitchStatement";
    for (const child of children) {
      const isLabel = /^(?:CaseStatement|CaseLabel|DefaultLabel)$/.test(child.name);
      if (isLabel || child === closer) {
        if (isReachable) this.#readStatements(statements, child.from, context, false);
        statements = childrenOf(child).filter(isStatement);
        isReachable = true;
      } else if (isStatement(child)) statements.push(child);
    }
  }

  #readBody(node: SyntaxNode, context: Context): void {
    if (BLOCK.test(node.name)) this.#readBlock(node, context);
    else if (SIMPLE_STATEMENT.test(node.name)) this.#readStatements([node], node.to, context, true);
    else this.#readStatement(node, context);
  }

  #readStatements(all: SyntaxNode[], end: number, outer: Context, lacksBraces: boolean): void {
    const nodes = all.filter((node) => lacksBraces || this.#textOf(node) !== ";");
    const { canBreak, parent } = outer;
    const block: Block = { statements: [], gaps: [], lacksBraces, canBreak, parent };
    this.outline.blocks.push(block);
    let context = outer;
    const addGap = (at: number, next: SyntaxNode | undefined): void => {
      const previous = block.statements.at(-1);
      const neighbours = [previous, next].flatMap((one) => (one ? this.#linesOf(one) : []));
      // A gap in a function's outermost block counts as reached whenever the function ran, since
      // its neighbours may be declarations, which never count as run.
      const isAlwaysRun = neighbours.length === 0 || parent === null;
      const coverageLines = isAlwaysRun ? outer.coverageLines : neighbours;
      const line = next === undefined && previous ? previous.lastLine : this.#lineAt(at);
      const overrides = { coverageLines, line };
      block.gaps.push(this.#addSlot("gap", { from: at, to: at }, context, overrides));
    };
    for (const [index, node] of nodes.entries()) {
      addGap(node.from, node);
      const inner = { ...context, parent: { block, index }, coverageLines: this.#linesOf(node) };
      const statement = this.#readStatement(node, inner);
      block.statements.push(statement);
      context = { ...context, locals: [...context.locals, ...statement.declaredNames] };
    }
    addGap(end, undefined);
  }

  #readStatement(node: SyntaxNode, context: Context): Statement {
    const { from, to } = node;
    const isDeclaration = DECLARATION.test(node.name);
    const isSimple = SIMPLE_STATEMENT.test(node.name) && !cannotBeSlot(node);
    const slot = isSimple ? this.#addSlot("statement", node, context) : null;
    if (isDeclaration) this.#readInitialisers(node, context);
    else if (BLOCK.test(node.name)) this.#readBlock(node, context);
    else if (node.name === "ForStatement") this.#readFor(node, context);
    else if (/^(?:If|While|Do|Switch|Labeled|Try)Statement$/.test(node.name))
      this.#readParts(node, context);
    else if (!isSimple) this.#readFunctionsIn(node, context);
    const declaredNames = isDeclaration ? this.#namesDeclaredBy(node) : [];
    const lines = { line: this.#lineAt(from), lastLine: this.#lineAt(to) };
    return { from, to, text: this.#textOf(node), ...lines, slot, declaredNames };
  }

  /** Reads the condition and the bodies of a compound statement, such as an `if` or a `while`. */
  #readParts(node: SyntaxNode, outer: Context): void {
    const context = {
      ...outer,
      canBreak: outer.canBreak || /^(?:While|Do|Switch)/.test(node.name),
    };
    for (const child of childrenOf(node)) {
      if (isStatement(child)) this.#readBody(child, context);
      else if (BRACKETED_CONDITION.test(child.name) && !cannotBeSlot(child)) {
        const role = node.name === "SwitchStatement" ? "value" : "condition";
        this.#addSlot(role, { from: child.from + 1, to: child.to - 1 }, context);
      }
    }
  }

  #readFor(node: SyntaxNode, outer: Context): void {
    const children = childrenOf(node);
    const body = children.at(-1) as SyntaxNode;
    const spec = children.find(({ name }) => name.endsWith("Spec"));
    const clauses = (spec ? childrenOf(spec) : children.slice(1, -1)).filter(({ name }) =>
      /^[A-Z]/.test(name),
    );
    const declared = clauses.filter(({ name }) => DECLARATION.test(name));
    const names = [...declared, ...(spec ? [spec] : [])].flatMap((one) =>
      this.#namesDeclaredBy(one),
    );
    const context = { ...outer, locals: [...outer.locals, ...names], canBreak: true };
    for (const clause of spec === undefined || spec.name === "ForSpec" ? clauses : []) {
      if (DECLARATION.test(clause.name)) this.#readInitialisers(clause, outer);
      else if (!cannotBeSlot(clause)) {
        const before = tokensOf(this.#text.slice(node.from, clause.from));
        const isCondition = before.filter(({ text }) => text === ";").length === 1;
        this.#addSlot(isCondition ? "condition" : "for-clause", clause, context);
      }
    }
    this.#readBody(body, context);
  }

  #readInitialisers(declaration: SyntaxNode, context: Context): void {
    const isStatic = context.routine === null || declaration.getChild("static") !== null;
    let name = "";
    for (const child of childrenOf(declaration)) {
      if (child.name.endsWith("Definition")) name = this.#textOf(child);
      if (child.prevSibling?.name === "Equals") {
        if (cannotBeSlot(child)) this.#readFunctionsIn(child, context);
        else this.#addSlot("value", child, context, { name });
      } else if (C_DECLARATOR.test(child.name)) this.#readDeclarator(child, context, isStatic);
    }
  }

  #readDeclarator(declarator: SyntaxNode, context: Context, isStatic: boolean): void {
    const [name = ""] = identifiersIn(this.#textOf(declarator));
    const [inner, ...rest] = childrenOf(declarator);
    if (inner && C_DECLARATOR.test(inner.name)) this.#readDeclarator(inner, context, isStatic);
    const value = rest.find((node) => /^[A-Z]/.test(node.name));
    if (value === undefined || cannotBeSlot(value)) return;
    const isConstant = /\bconst\b/.test(this.#textOf(declarator.parent ?? declarator));
    const needsCompileTimeValue =
      isStatic || declarator.name === "ArrayDeclarator" || value.name === "InitializerList";
    const isMutableGlobalScalar =
      context.routine === null && inner?.name === "Identifier" && !isConstant;
    const isGlobalInitialiser =
      isMutableGlobalScalar &&
      declarator.name === "InitDeclarator" &&
      value.name !== "InitializerList";
    if (needsCompileTimeValue)
      this.#addSlot(isGlobalInitialiser ? "global-initialiser" : "constant", value, context, {
        name,
        coverageLines: [],
      });
    else this.#addSlot("value", value, context, { name });
  }
}

export function readOutline(file: SourceFile): Outline {
  const reader = new OutlineReader(file);
  const language = languageOf(file.name);
  reader.readModule(syntaxTreeOf(language, language === "c" ? asCpp(file.text) : file.text));
  return reader.outline;
}
