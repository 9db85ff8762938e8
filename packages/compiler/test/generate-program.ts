/**
 * Returns a random JavaScript program that always terminates. It is the body of a function that
 * returns a log of its actions. Many of its expressions call `tap(value)`, which calls `pause()`,
 * logs the value and returns it.
 */
export function generateProgram(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0 || 1;
  const randomBelow = (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % bound;
  };
  const pick = (items) => items[randomBelow(items.length)];
  let nameCount = 0;
  const fresh = (prefix) => `${prefix}${nameCount++}`;

  function expression(scope, depth) {
    const variable = () => pick(scope.variables);
    if (depth <= 0) {
      return pick([variable, variable, () => String(randomBelow(9)), () => pick(LITERALS)])();
    }
    const e = () => expression(scope, depth - 1 - randomBelow(2));
    const lvalue = () => pick([variable, variable, () => "o.a", () => `list[(${e()}) & 3]`])();
    const closure = (use) => {
      const name = fresh("p");
      const inner = { ...scope, variables: [...scope.variables, name, name] };
      return use(name, expression(inner, depth - 1));
    };
    return pick([
      () => `tap(${e()})`,
      () => `tap(${e()})`,
      () => `(${e()} ${pick(BINARY)} ${e()})`,
      () => `(${e()} ${pick(["&&", "||", "??"])} ${e()})`,
      () => `(${pick(["!", "-", "+", "~", "typeof", "void"])} ${e()})`,
      () => `(${e()} ? ${e()} : ${e()})`,
      () => `(${e()}, ${e()})`,
      () => `(${lvalue()} ${pick(["=", "+=", "-=", "|=", "&&=", "||=", "??="])} ${e()})`,
      () => pick([`(${lvalue()}++)`, `(--${lvalue()})`]),
      () => `\`<\${${e()}}|\${${e()}}>\`.length`,
      () => `[${e()}, ...list, , ${e()}][(${e()}) & 7]`,
      () => `({ a: ${e()}, ...o, [${e()}]: ${e()}, m() { return this.a; } }).${pick(["a", "m()"])}`,
      () => `(${e()} ? o : null)?.${pick([`a`, `add(${e()})`, `none?.(${e()})`, `[${e()}]`])}`,
      () => `o.add(${e()})`,
      () => `o.add.${pick([`call(o, ${e()})`, `apply(o, [${e()}])`, `bind(o, ${e()})()`])}`,
      () => `(o.watched = ${e()}, o.watched)`,
      () => `([${lvalue()}, ${lvalue()} = ${e()}] = [${e()}, ${e()}], ${e()})`,
      () => `({ a: ${lvalue()}, z: ${lvalue()} = ${e()} } = o).a`,
      () => `new ${pick(["Base", "Middle", "Leaf", "Old"])}(${e()}).total()`,
      () => `tag\`a\${${e()}}b\${${e()}}\``,
      () => `throwIfOne(${e()})`,
      () => closure((name, body) => `((${name} = ${e()}) => ${body})(${pick(["", e()])})`),
      () =>
        closure(
          (name, body) =>
            `String([1, 2].${pick(ARRAY_CALLBACK_METHODS)}((${name}) => ${body})).length`,
        ),
      () => closure((name, body) => `[1, 2].reduce((${name}) => ${body}, ${e()})`),
      () => closure((name, body) => `Array.from({ length: 2 }, (${name}) => ${body})[1]`),
      () => (scope.functions.length > 0 ? `${pick(scope.functions)}(${e()}, ${e()})` : e()),
    ])();
  }

  function block(outer, depth) {
    const scope = { ...outer, variables: [...outer.variables], functions: [...outer.functions] };
    const statements = Array.from({ length: 1 + randomBelow(3) }, () => statement(scope, depth));
    return `{\n${statements.join("\n")}\n}`;
  }

  function statement(scope, depth) {
    const e = () => expression(scope, 3);
    const b = (changes) => block({ ...scope, ...changes }, depth - 1);
    const declare = (template) => {
      const name = fresh("v");
      const text = template(name);
      scope.variables.push(name);
      return text;
    };
    const loop = (template) => {
      const name = fresh("i");
      const label = fresh("l");
      const jumps = [...scope.jumps, "break", "continue", `break ${label}`, `continue ${label}`];
      const body = `{ deferredClosures.push(() => ${name}); ${b({ jumps })} }`;
      return `${label}: ${template(name, body)}`;
    };
    const simple = [
      () => `log.push(String(${e()}));`,
      () => `${e()};`,
      () => declare((name) => `${pick(["let", "let", "var"])} ${name} = ${e()};`),
      () => declare((name) => `let ${name}; deferredClosures.push(() => ${name}++);`),
      () => declare((name) => `let [, ${name} = ${e()}] = range((${e()}) & 3);`),
      () => declare((name) => `let { a: ${name} = ${e()}, ...${fresh("r")} } = { b: ${e()} };`),
      () => `if (${e()}) ${pick([...scope.jumps, `return ${e()}`, `throw ${e()}`])};`,
    ];
    if (depth <= 0) return pick(simple)();
    return pick([
      ...simple,
      () => `if (${e()}) ${b()} else ${b()}`,
      () => loop((i, body) => `for (let ${i} = 0; ${i} < 2; ${i}++, ${e()}) ${body}`),
      () => loop((i, body) => `for (const ${i} of ${pick(["range(2)", `[${e()}, 1]`])}) ${body}`),
      () => loop((i, body) => `for (const ${i} in { x: ${e()}, y: 1 }) ${body}`),
      () => {
        const n = fresh("n");
        const template = pick([
          (i, body) => `while (${n}++ < 2) { const ${i} = ${n}; ${body} }`,
          (i, body) => `do { const ${i} = ${n}; ${body} } while (++${n} < 2);`,
        ]);
        return `let ${n} = 0; ${loop(template)}`;
      },
      () => {
        const arm = () => b({ jumps: [...scope.jumps, "break"] });
        return `switch ((${e()}) & 3) { case 0: ${arm()} default: ${arm()} case ${e()}: ${arm()} }`;
      },
      () => {
        const label = fresh("l");
        return `${label}: ${b({ jumps: [...scope.jumps, `break ${label}`] })}`;
      },
      () => `try ${b()} catch (error) { log.push(kind(error)); ${b()} }`,
      () => `try ${b()} finally ${b()}`,
      () => `try ${b()} catch ${b()} finally ${b()}`,
      () => {
        const name = fresh("f");
        const x = fresh("x");
        const y = fresh("y");
        const body = b({ jumps: [], variables: [...scope.variables, x, y] });
        scope.functions.push(name);
        return `function ${name}(${x}, ${y} = ${x}) { if (++calls > 40) return 0; ${body} }`;
      },
    ])();
  }

  const top = { variables: ["a", "b", "c"], functions: [], jumps: [] };
  const parts = Array.from({ length: 3 }, () => {
    const guard = "catch (error) { log.push(kind(error)); }";
    return `try { log.push(String((() => ${block(top, 3)})())); } ${guard}`;
  });
  return `${PRELUDE}\n${parts.join("\n")}\n${ENDING}`;
}

const LITERALS = ["null", "undefined", "true", '"s"', "0", "1"];
const BINARY = ["+", "-", "*", "%", "<", ">=", "===", "!=", "&", ">>"];
const ARRAY_CALLBACK_METHODS = [
  "map",
  "filter",
  "forEach",
  "some",
  "every",
  "find",
  "findLastIndex",
  "flatMap",
];

const PRELUDE = `
const log = [], deferredClosures = [], list = [1, 2, 3, 4];
let a = 1, b = 2, c = 3, calls = 0;
const kind = (error) => (error instanceof Error ? error.name : "threw " + error);
const tap = (value) => { pause(); log.push("tap " + value); return value; };
const throwIfOne = (value) => { if (tap(value) === 1) throw new RangeError("one"); return value; };
const tag = (strings, ...values) => tap(strings.raw.length + values.join().length);
const o = {
  a: 5,
  add(value) { return (this.a = tap(value) | 0) + 1; },
  get watched() { log.push("get"); return a; },
  set watched(value) { log.push("set " + value); },
};
const range = (count) => ({
  [Symbol.iterator]: () => {
    let at = 0;
    return {
      next: () => ({ done: tap(at) >= count, value: at++ }),
      return: () => (tap("closed"), {}),
    };
  },
});
class Base {
  static made = tap(0);
  #secret = tap(7);
  constructor(value = tap(1)) { this.value = tap(value); Base.made++; }
  total() { return this.#secret + tap(this.value) + Base.made; }
}
class Middle extends Base {
  extra = tap(2);
  constructor(value) { super(tap(value)); tap(this.extra); }
  total() { return super.total() + this.extra; }
}
class Leaf extends Middle { #own = tap(this.extra); total() { return this.#own + super.total(); } }
function Old(value) { this.value = tap(value); }
Old.prototype.total = function () { return tap(arguments.length) + this.value; };`;

const ENDING = `
for (const read of deferredClosures) log.push(String(read()));
return [...log, a, b, c, o.a, ...list].join("\\n");`;
