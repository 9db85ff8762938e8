/** Walks the syntax tree once, to open scopes, declare names and collect the references to them. */
import type * as t from "@babel/types";
import type { FileRole } from "#umix";
import { positionOf, unsupportedSyntaxError } from "../compile-error.ts";
import { TREE_DEPTH_PER_BRACKET, nestingLimitError } from "../nesting.ts";
import {
  childrenOf,
  endOf,
  isTypeOnly,
  parametersOf,
  requireStaticKeyName,
  startOf,
  statementsOf,
} from "../syntax-tree.ts";
import { Procedure, Scope, Scopes, type Binding, type BindingKind } from "./scope.ts";
import { refuseUnsupported } from "./unsupported.ts";

export function findScopes(program: t.Program, role: FileRole, nestingLimit: number): Scopes {
  const walk = new ScopeBuilder(new Scopes(program, role), nestingLimit);
  walk.visitAll(program.body, program, walk.scopes.module);
  return walk.scopes;
}

type Declare = (name: t.Identifier) => Binding;

class ScopeBuilder {
  readonly scopes: Scopes;
  readonly #nestingLimit: number;
  #depth = 0;

  constructor(scopes: Scopes, nestingLimit: number) {
    this.scopes = scopes;
    this.#nestingLimit = nestingLimit;
  }

  visitAll(nodes: readonly (t.Node | null | undefined)[], parent: t.Node, scope: Scope): void {
    for (const node of nodes) {
      if (!node || isTypeOnly(node)) continue;
      if (++this.#depth > this.#nestingLimit * TREE_DEPTH_PER_BRACKET) {
        throw nestingLimitError(this.#nestingLimit, positionOf(node));
      }
      refuseUnsupported(node);
      this.scopes.parents.set(node, parent);
      this.#visit(node, scope);
      this.#depth--;
    }
  }

  #visit(node: t.Node, scope: Scope): void {
    switch (node.type) {
      case "Identifier":
        return void this.scopes.references.set(node, { node, scope });
      case "MemberExpression":
      case "OptionalMemberExpression":
        return this.visitAll([node.object, node.computed ? node.property : null], node, scope);
      case "ObjectProperty":
        return this.visitAll([node.computed ? node.key : null, node.value], node, scope);
      case "LabeledStatement":
        return this.visitAll([node.body], node, scope);
      case "BreakStatement":
      case "ContinueStatement":
      case "MetaProperty":
      case "PrivateName":
      case "ImportDeclaration":
      case "TSImportEqualsDeclaration":
      case "ExportAllDeclaration":
        return;
      case "ExportNamedDeclaration":
      case "ExportDefaultDeclaration":
        return this.visitAll([node.declaration], node, scope);
      case "VariableDeclaration":
        return this.#variables(node, scope);
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
      case "ObjectMethod":
      case "ClassMethod":
      case "ClassPrivateMethod":
        return this.#function(node, scope);
      case "ClassDeclaration":
      case "ClassExpression":
        return this.#class(node, scope);
      case "TSEnumDeclaration":
        return this.#enum(node, scope);
      case "TSModuleDeclaration":
        return this.#namespace(node, scope);
      case "BlockStatement":
        return this.visitAll(node.body, node, this.#openScope(node, scope));
      case "ForStatement":
      case "WhileStatement":
      case "DoWhileStatement":
        return this.visitAll(childrenOf(node), node, this.#openScope(node, scope, true));
      case "ForInStatement":
      case "ForOfStatement":
        this.visitAll([node.right], node, scope);
        return this.visitAll([node.left, node.body], node, this.#openScope(node, scope, true));
      case "SwitchStatement":
        this.visitAll([node.discriminant], node, scope);
        return this.visitAll(node.cases, node, this.#openScope(node, scope));
      case "CatchClause": {
        const inner = this.#openScope(node, scope);
        if (node.param) this.#pattern(node.param, inner, this.#createDeclarer(inner, "parameter"));
        return this.visitAll([node.body], node, inner);
      }
      case "StaticBlock":
        return this.visitAll(node.body, node, this.#openVarScope(node, scope));
      default:
        return this.visitAll(childrenOf(node), node, scope);
    }
  }

  #openScope(node: t.Node, parent: Scope, isLoop: boolean = false): Scope {
    const scope = new Scope(node, parent, parent.procedure, isLoop || parent.isInLoop);
    this.scopes.scopeByNode.set(node, scope);
    return scope;
  }

  #openVarScope(node: t.Node, parent: Scope): Scope {
    const scope = this.#openScope(node, parent);
    scope.isVarScope = true;
    return scope;
  }

  #createDeclarer(scope: Scope, kind: BindingKind, initialisedAtOffset?: number): Declare {
    return (name) => this.scopes.declare(scope, name, name.name, kind, initialisedAtOffset);
  }

  /**
   * Returns a scope that holds only the name by which a function expression or a class refers to
   * itself.
   */
  #withOwnName(node: t.Node, name: t.Identifier | null | undefined, parent: Scope): Scope {
    if (!name) return parent;
    const scope = new Scope(node, parent, parent.procedure, false);
    this.scopes.declare(scope, node, name.name, "own-name");
    return scope;
  }

  #pattern(node: t.Node, scope: Scope, declare: Declare): void {
    if ("decorators" in node) this.visitAll(node.decorators ?? [], node, scope);
    switch (node.type) {
      case "Identifier":
        return void declare(node);
      case "AssignmentPattern":
        this.#pattern(node.left, scope, declare);
        return this.visitAll([node.right], node, scope);
      case "ObjectProperty":
        if (node.computed) this.visitAll([node.key], node, scope);
        return this.#pattern(node.value, scope, declare);
      default:
        for (const child of childrenOf(node)) this.#pattern(child, scope, declare);
    }
  }

  #variables(node: t.VariableDeclaration, scope: Scope): void {
    for (const declarator of node.declarations) {
      const { id, init } = declarator;
      const kind = node.kind as BindingKind;
      const declare =
        kind === "var"
          ? this.#createDeclarer(scope.nearestVarScope(), kind)
          : this.#createDeclarer(scope, kind, endOf(declarator));
      this.#pattern(id, scope, declare);
      const binding = this.scopes.declarations.get(id);
      if (binding && init) binding.initialiser = init;
      this.scopes.parents.set(declarator, node);
      this.visitAll([init], declarator, scope);
    }
  }

  #function(node: t.Function, scope: Scope): void {
    if ("decorators" in node) this.visitAll(node.decorators ?? [], node, scope);
    if (node.type === "ObjectMethod" && node.computed) this.visitAll([node.key], node, scope);
    if (node.type === "FunctionDeclaration" && node.id) {
      this.#createDeclarer(scope, "function")(node.id).initialiser = node;
    }
    const outer = this.#withOwnName(
      node,
      node.type === "FunctionExpression" ? node.id : null,
      scope,
    );
    const parameters = new Scope(node, outer, new Procedure(scope.procedure), false);
    this.scopes.scopeByNode.set(node, parameters);
    for (const parameter of parametersOf(node)) {
      this.#pattern(parameter, parameters, this.#createDeclarer(parameters, "parameter"));
    }
    if (node.body.type !== "BlockStatement") return this.visitAll([node.body], node, parameters);
    this.scopes.parents.set(node.body, node);
    this.visitAll(node.body.body, node.body, this.#openVarScope(node.body, parameters));
  }

  #class(node: t.Class, scope: Scope): void {
    if (node.type === "ClassDeclaration" && node.id) {
      this.#createDeclarer(scope, "let", endOf(node))(node.id).initialiser = node;
    }
    this.visitAll([...(node.decorators ?? []), node.superClass], node, scope);
    const inner = this.#withOwnName(node, node.id, scope);
    const initialiser = (): Scope => new Scope(node, inner, new Procedure(scope.procedure), false);
    const initialisers = { instance: initialiser(), static: initialiser() };
    this.scopes.initialisers.set(node, initialisers);

    for (const member of node.body.body) {
      if (isTypeOnly(member)) continue;
      if ("computed" in member && member.computed) this.#computedKey(member.key, node, scope);
      if (member.type === "ClassProperty" || member.type === "ClassPrivateProperty") {
        const initialiserScope = member.static ? initialisers.static : initialisers.instance;
        this.visitAll([...(member.decorators ?? []), member.value], node, initialiserScope);
      } else {
        this.visitAll([member], node, member.type === "StaticBlock" ? initialisers.static : inner);
      }
    }
  }

  /**
   * Visits a computed key. We evaluate it before the class is created, when the class's private
   * names do not exist, so the key must not use a private name.
   */
  #computedKey(key: t.Node, owner: t.Class, scope: Scope): void {
    this.visitAll([key], owner, scope);
    const refusePrivate = (node: t.Node): void => {
      if (node.type === "PrivateName")
        throw unsupportedSyntaxError(node, "A private name in a computed key");
      childrenOf(node).forEach(refusePrivate);
    };
    refusePrivate(key);
  }

  #enum(node: t.TSEnumDeclaration, scope: Scope): void {
    this.#createDeclarer(scope, "var")(node.id).initialiser = node;
    const inner = this.#openScope(node, scope);
    for (const { id, initializer } of node.members) {
      this.scopes.declare(inner, id, requireStaticKeyName(id), "var");
      this.visitAll([initializer], node, inner);
    }
  }

  #namespace(node: t.TSModuleDeclaration, scope: Scope): void {
    const { id } = node;
    if (id.type !== "Identifier") throw unsupportedSyntaxError(node, "A module declaration");
    const namespace = this.#createDeclarer(scope, "var")(id);
    const inner = this.#openVarScope(node, scope);
    const statements = statementsOf(node);
    this.visitAll(statements, node, inner);

    const exported = statements.filter((statement) => {
      return statement === node.body || statement.type === "ExportNamedDeclaration";
    });
    for (const binding of inner.bindings.values()) {
      const at = startOf(binding.declaration);
      const isExported = exported.some((item) => startOf(item) <= at && at < endOf(item));
      if (isExported) binding.namespace = namespace;
    }
  }
}
