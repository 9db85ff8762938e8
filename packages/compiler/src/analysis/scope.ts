import type * as t from "@babel/types";
import type { FileRole } from "#umix";
import type { ModuleName } from "../runtime/api.ts";

export type BindingKind =
  | "var"
  | "let"
  | "const"
  | "function"
  | "parameter"
  | "import"
  /** The name of a function expression or a class, as seen from inside it. */
  | "own-name";

export interface Binding {
  readonly name: string;
  /** The id is unique within the file. */
  readonly id: number;
  readonly kind: BindingKind;
  readonly declaration: t.Node;
  readonly scope: Scope;
  /** The source offset from which the variable is initialised. */
  readonly initialisedAtOffset: number;
  readonly references: Reference[];
  /** The variable's initial expression, or the declaration of the function or class. */
  initialiser?: t.Node;
  /** Where the binding is imported from. `name` is null if it stands for the whole module. */
  imported?: { module: ModuleName; name: string | null };
  /**
   * The TypeScript namespace that exports this binding, if one does. The binding is stored as a
   * property of that namespace.
   */
  namespace?: Binding;
}

export interface Reference {
  readonly node: t.Identifier;
  readonly scope: Scope;
  /** The binding is undefined for a global. */
  binding?: Binding;
}

/**
 * A procedure is the code that shares one frame: a function, the module, or a class's field
 * initialisers.
 */
export class Procedure {
  readonly scopes: Scope[] = [];
  /**
   * The bindings of enclosing procedures that are used in this procedure, or in any procedure
   * inside it.
   */
  readonly freeVariables = new Set<Binding>();
  readonly parent: Procedure | null;

  constructor(parent: Procedure | null) {
    this.parent = parent;
  }
}

export class Scope {
  readonly bindings = new Map<string, Binding>();
  readonly node: t.Node;
  readonly parent: Scope | null;
  readonly procedure: Procedure;
  /** Whether the scope can be entered more than once in a single call. */
  readonly isInLoop: boolean;
  /** Whether `var` declarations are hoisted to this scope, as to the body of a function. */
  isVarScope = false;

  constructor(node: t.Node, parent: Scope | null, procedure: Procedure, isInLoop: boolean) {
    this.node = node;
    this.parent = parent;
    this.procedure = procedure;
    this.isInLoop = isInLoop;
    procedure.scopes.push(this);
  }

  find(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.find(name);
  }

  nearestVarScope(): Scope {
    return this.isVarScope || this.parent === null ? this : this.parent.nearestVarScope();
  }
}

/** All the scopes, bindings and references of a file. walk.ts fills them in. */
export class Scopes {
  readonly role: FileRole;
  readonly module: Scope;
  readonly references = new Map<t.Node, Reference>();
  readonly declarations = new Map<t.Node, Binding>();
  readonly parents = new Map<t.Node, t.Node>();
  /** The scope that each node opens. For a function, that is the scope of its parameters. */
  readonly scopeByNode = new Map<t.Node, Scope>();
  /**
   * For each class, the scopes in which its instance fields and its static fields are initialised.
   */
  readonly initialisers = new Map<t.Class, { instance: Scope; static: Scope }>();
  /** The bindings that some inner procedure uses. */
  readonly captured = new Set<Binding>();
  #bindingCount = 0;

  constructor(program: t.Program, role: FileRole) {
    this.role = role;
    this.module = new Scope(program, null, new Procedure(null), false);
    this.module.isVarScope = true;
    this.scopeByNode.set(program, this.module);
  }

  /**
   * Declares a name in a scope. Declaring it again, as `var` and merged enums do, returns the same
   * binding.
   */
  declare(
    scope: Scope,
    node: t.Node,
    name: string,
    kind: BindingKind,
    initialisedAtOffset = 0,
  ): Binding {
    let binding = scope.bindings.get(name);
    if (binding === undefined || binding.kind === "import") {
      const id = this.#bindingCount++;
      binding = { name, id, kind, declaration: node, scope, initialisedAtOffset, references: [] };
      scope.bindings.set(name, binding);
    }
    this.declarations.set(node, binding);
    return binding;
  }

  bind(reference: Reference, binding: Binding): void {
    reference.binding = binding;
    binding.references.push(reference);
    const used = binding.namespace ?? binding;
    let procedure: Procedure | null = reference.scope.procedure;
    for (; procedure && procedure !== used.scope.procedure; procedure = procedure.parent) {
      procedure.freeVariables.add(used);
      this.captured.add(used);
    }
  }

  bindingOf(node: t.Node): Binding | undefined {
    return this.references.get(node)?.binding ?? this.declarations.get(node);
  }

  scopeOf(node: t.Node): Scope {
    const scope = this.scopeByNode.get(node);
    if (scope === undefined) throw new Error(`A ${node.type} has no scope`);
    return scope;
  }
}
