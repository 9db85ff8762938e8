/** Compares two OpenAPI documents, as a client that was written against the first sees them. */

const ROLES = ["student", "ta", "instructor"];
const UPPER_BOUNDS = ["maximum", "maxLength", "maxItems"];
const LOWER_BOUNDS = ["minimum", "minLength", "minItems"];

export function apiBreaks(before, now) {
  const current = routesOf(now);
  return [...routesOf(before)].flatMap(([name, old]) => {
    const route = current.get(name);
    if (route === undefined) return `${name} has gone`;
    // Students keep the tools that they installed, and those refuse a value that they do not know.
    const enumsAreClosed = old.callers.includes("student");
    const problems = [
      ...missing(old.callers, route.callers).map((caller) => `is closed to ${caller}`),
      ...breaksIn("request", old.request, route.request, requestBreaks),
      ...breaksIn("answer", old.answer, route.answer, (...fields) =>
        answerBreaks(...fields, enumsAreClosed),
      ),
    ];
    return problems.map((problem) => `${name}: ${problem}`);
  });
}

/** A route's request and its answer each become one schema, with a property for each part. */
function routesOf({ paths }) {
  const routes = new Map();
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      const { description, parameters = [], requestBody, responses } = operation;
      const named = parameters.filter((parameter) => parameter.in !== "path");
      const bodies = Object.entries(requestBody?.content ?? {}).map(([name, { schema }]) => ({
        name,
        schema,
      }));
      const answers = Object.entries(responses).flatMap(([status, { content = {} }]) =>
        Object.entries(content).map(([type, { schema }]) => ({
          name: `${status} ${type}`,
          schema,
        })),
      );
      routes.set(`${method.toUpperCase()} ${path.replace(/\{\w+\}/g, "*")}`, {
        callers: callersOf(description),
        request: fieldOf([objectOf([...named, ...bodies])]),
        answer: fieldOf([objectOf(answers)]),
      });
    }
  }
  return routes;
}

function callersOf(description) {
  if (description.includes("Open to anyone")) return ["the public", ...ROLES];
  if (description.includes("for their own login")) return ROLES;
  return ROLES.filter((role) => description.split(/\W+/).includes(role));
}

function objectOf(parts) {
  return {
    type: "object",
    properties: Object.fromEntries(parts.map(({ name, schema }) => [name, schema])),
    required: parts.filter(({ required }) => required).map(({ name }) => name),
  };
}

/** What a value may be under any of these schemas. `values` is null unless they are all listed. */
function fieldOf(schemas, required = true) {
  const branches = schemas.filter((schema) => typeof schema === "object").flatMap(branchesOf);
  const present = branches.filter(({ type }) => type !== "null");
  const listed = present.map((branch) => branch.enum ?? ("const" in branch && [branch.const]));
  const objects = branches.filter(({ properties }) => properties);
  const children = new Map();
  for (const name of new Set(objects.flatMap(({ properties }) => Object.keys(properties)))) {
    const always = objects.every((object) => object.required?.includes(name));
    const own = objects.flatMap(({ properties }) => properties[name] ?? []);
    children.set(name, fieldOf(own, always));
  }
  const elements = branches.flatMap((each) => each.items ?? (each.additionalProperties || []));
  if (elements.length > 0) children.set("[]", fieldOf(elements, false));
  return {
    required,
    types: branches.flatMap(({ type = "anything" }) => type),
    values: listed.every(Boolean) ? listed.flat() : null,
    keywords: Object.assign({}, ...schemas, ...present),
    children,
  };
}

function branchesOf(schema) {
  if (schema.$ref) throw new Error(`This comparison cannot follow ${schema.$ref}.`);
  return (schema.anyOf ?? schema.oneOf)?.flatMap(branchesOf) ?? [schema];
}

function breaksIn(path, before, now, breaksOfField) {
  if (now === undefined) return [`${path} has gone`];
  const own = breaksOfField(before, now).filter(Boolean);
  const inner = [...before.children].flatMap(([name, field]) =>
    breaksIn(`${path}/${name}`, field, now.children.get(name), breaksOfField),
  );
  return [...own.map((problem) => `${path} ${problem}`), ...inner];
}

function requestBreaks(before, now) {
  const was = before.keywords;
  const is = now.keywords;
  const tighter = [
    ...UPPER_BOUNDS.filter((bound) => is[bound] < (was[bound] ?? Infinity)),
    ...LOWER_BOUNDS.filter((bound) => is[bound] > (was[bound] ?? -Infinity)),
  ];
  const lostValues = now.values && missing(before.values ?? ["other values"], now.values);
  const lost = [...typesBeyond(before, now), ...(lostValues ?? [])];
  const needed = [...now.children]
    .filter(([name, { required }]) => required && !before.children.get(name)?.required)
    .map(([name]) => name);
  return [
    needed.length > 0 && `now needs ${needed.join(", ")}`,
    lost.length > 0 && `no longer takes ${lost.join(", ")}`,
    tighter.length > 0 && `has a tighter ${tighter.join(", ")}`,
    "default" in was &&
      JSON.stringify(was.default) !== JSON.stringify(is.default) &&
      "has another default",
  ];
}

function answerBreaks(before, now, enumsAreClosed) {
  const newValues = before.values && missing(now.values ?? ["other values"], before.values);
  const added = [...typesBeyond(now, before), ...((enumsAreClosed && newValues) || [])];
  const lost = before.values && now.values && missing(before.values, now.values);
  return [
    before.required && !now.required && "may now be absent",
    added.length > 0 && `may now be ${added.join(", ")}`,
    lost?.length > 0 && `is no longer ever ${lost.join(", ")}`,
  ];
}

/** The types that `field` allows and `other` does not. */
function typesBeyond(field, other) {
  if (other.types.includes("anything")) return [];
  return missing(field.types, [...other.types, other.types.includes("number") && "integer"]);
}

const missing = (items, from) => items.filter((item) => !from.includes(item));
