/** Reading the JSON Schemas of /v1/kinds. */
import type { Json, JsonObject, Schema } from "../api/types";
import { isObject, withMembers } from "../common/json";

export type Shape = "choice" | "boolean" | "number" | "range" | "tuple" | "numbers" | "text" | "list" | "map" | "group";

/** The first of its alternatives: a range's single number, or the object of "an object, or false". */
export function mainForm(schema: Schema): Schema {
  return { ...schema, ...schema.anyOf?.[0] };
}

export function mayBeFalse(schema: Schema): boolean {
  return schema.anyOf?.some((form) => form.const === false) ?? false;
}

function isNumeric(schema: Schema | undefined): boolean {
  return schema?.type === "number" || schema?.type === "integer";
}

export function shapeOf(schema: Schema): Shape {
  const main = mainForm(schema);

  if (main.enum) return "choice";
  if (main.type === "boolean") return "boolean";
  if (isNumeric(main)) return schema.anyOf?.[1]?.type === "array" ? "range" : "number";
  if (main.type === "object") return main.properties ? "group" : "map";
  if (main.type !== "array") return "text";
  if (!isNumeric(main.items)) return "list";
  return main.minItems === main.maxItems ? "tuple" : "numbers";
}

/** An object with one required field may be written as just that field's value. This undoes that. */
export function membersOf(value: Json | undefined, schema: Schema): JsonObject {
  const [only, ...others] = mainForm(schema).required ?? [];
  if (isObject(value)) return value;
  return value && only && !others.length ? { [only]: value } : {};
}

/** The same world in fewer words: a canonical spec spells out every constant default. */
export function withoutDefaults(object: JsonObject, schema: Schema): JsonObject {
  const changes = Object.entries(object).map(([name, value]): [string, Json | undefined] => {
    const field = mainForm(schema).properties?.[name];
    if (!field) return [name, value];
    if (JSON.stringify(value) === JSON.stringify(field.default)) return [name, undefined];
    if (!isObject(value) || shapeOf(field) !== "group") return [name, value];
    const rest = withoutDefaults(value, field);
    return [name, Object.keys(rest).length ? rest : undefined];
  });
  return withMembers(object, Object.fromEntries(changes));
}

/** What a new item of a list or a map starts as. */
export function blankOf(schema: Schema): Json {
  const main = mainForm(schema);
  const least = Math.max(main.minimum ?? 0, Math.min(main.maximum ?? 0, 0));

  switch (shapeOf(schema)) {
    case "choice":
      return main.default ?? main.enum?.[0] ?? null;
    case "boolean":
      return false;
    case "number":
    case "range":
      return main.default ?? least;
    case "text":
      return "";
    case "tuple":
    case "numbers":
    case "list":
      return Array.from({ length: main.minItems ?? 0 }, () => blankOf(main.items ?? {}));
    case "map":
    case "group":
      return Object.fromEntries((main.required ?? []).map((name) => [name, blankOf(main.properties?.[name] ?? {})]));
  }
}
