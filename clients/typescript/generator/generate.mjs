// Reads `{ openapi, asyncapi }` as JSON from standard input, and prints the types that they describe.
// Everything is sorted and has a line to itself, so that a change to the server makes a small diff.
import { json } from "node:stream/consumers";
import openapiTS, { astToString, NEVER, STRING, tsRecord } from "openapi-typescript";

const BASE = "/api/v1";
const { openapi, asyncapi } = await json(process.stdin);

const sorted = (entries) => entries.toSorted(([a], [b]) => (a < b ? -1 : 1));
const object = (properties) => ({ type: "object", properties, required: Object.keys(properties) });

/** The schema of a body or an answer. What is not JSON is a file. */
function schemaOf(content) {
  if (!content) return { $ref: "#/components/schemas/undefined" };
  return content["application/json"]?.schema ?? { $ref: "#/components/schemas/Blob" };
}

const answerOf = ({ responses }) => Object.entries(responses).find(([status]) => status.startsWith("2"))?.[1];

/** What a program can call, by id. That leaves out the redirects of an outside sign-in. */
const callable = sorted(
  Object.entries(openapi.paths).flatMap(([path, methods]) =>
    Object.entries(methods)
      .filter(([, operation]) => path.startsWith(BASE) && answerOf(operation))
      .map(([method, operation]) => [operation.operationId, { ...operation, method, path }]),
  ),
);

function operations() {
  const all = callable.map(([name, operation]) => {
    const fields = operation.parameters.filter((each) => each.in !== "header");
    const body = operation.requestBody?.content["application/json"]?.schema;
    if (operation.requestBody && !body) {
      fields.push({ name: "file", required: true, schema: schemaOf(operation.requestBody.content) });
    }
    if (!body && operation.parameters.some((each) => each.name === "Idempotency-Key")) {
      fields.push({ name: "request_id", schema: { type: "string" } });
    }
    const own = {
      type: "object",
      properties: Object.fromEntries(fields.map((each) => [each.name, each.schema])),
      required: fields.filter((each) => each.required).map((each) => each.name),
    };
    const input = !body ? own : fields.length ? { allOf: [own, body] } : body;
    return [name, object({ input, answer: schemaOf(answerOf(operation).content) })];
  });
  return { ...object(Object.fromEntries(all)), description: "What each operation takes and answers, by id." };
}

function routes() {
  const all = Object.entries(openapi.paths)
    .filter(([path]) => path.startsWith(BASE))
    .flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, { requestBody, responses }]) => {
        const success = answerOf({ responses });
        const route = object({ body: schemaOf(requestBody?.content), answer: schemaOf(success?.content) });
        return [`${method.toUpperCase()} ${path.slice(BASE.length)}`, route];
      }),
    );
  const description = `The body and the answer of each route under ${BASE}, by method and path.`;
  return { ...object(Object.fromEntries(sorted(all))), description };
}

/** Every event has the same envelope, which is stated once. */
function events() {
  const payloads = Object.entries(asyncapi.components.messages).map(([name, { payload }]) => [name, payload]);
  const all = sorted(payloads.filter(([, { properties }]) => properties.changes));
  const others = sorted(payloads.filter(([, { properties }]) => properties.event && !properties.changes));
  const { event, data, ...envelope } = all[0][1].properties;
  const whenShown = ({ anyOf }) => anyOf.find(({ $ref }) => !$ref.endsWith("/Withheld"));
  const dataByName = Object.fromEntries(
    all.map(([name, { properties }]) => [name, whenShown(properties.data)]),
  );
  return {
    Events: {
      ...object(dataByName),
      description: "The `data` of each event, by name, unless it is `Withheld`.",
    },
    EventEnvelope: { ...object(envelope), description: "What every event has beside its name and `data`." },
    StreamMessages: {
      ...object(Object.fromEntries(others)),
      description: "What a stream sends beside events.",
    },
  };
}

const schemas = {
  ...asyncapi.components.schemas,
  ...openapi.components.schemas,
  ...events(),
  Routes: routes(),
  Operations: operations(),
  // The same value as in a stream, where it is not left open for the lists of a later release.
  Patch: { $ref: "#/components/schemas/Changes" },
};
const builtIn = { Blob: {}, undefined: {} };
const document = {
  openapi: "3.1.0",
  info: openapi.info,
  components: { schemas: { ...schemas, ...builtIn } },
};
// A field that has a default may be left out, by the server as by a client.
const options = { defaultNonNullable: false, emptyObjectsUnknown: true, alphabetize: true, silent: true };
// openapi-typescript does not read `maxProperties`, and would let the empty object hold anything.
options.transform = ({ maxProperties }) => (maxProperties === 0 ? tsRecord(STRING, NEVER) : undefined);
const ast = await openapiTS(JSON.parse(JSON.stringify(document)), options);

function print(type) {
  return astToString(type, { formatOptions: { removeComments: true } })
    .trim()
    .replaceAll(/components\["schemas"\]\["(\w+)"\]/g, "$1")
    .replaceAll(/\n {8,}|\n {4}(?=\})/g, " ")
    .replaceAll("; }", " }")
    .replaceAll("\n    ", "\n  ");
}

const declarations = ast
  .find((node) => node.name?.text === "components")
  .members.find((member) => member.name.text === "schemas")
  .type.members.filter(({ name }) => name.text in schemas)
  .map(({ name, type }) => {
    const summary = schemas[name.text].description?.split("\n\n")[0].replaceAll(/\s+/g, " ");
    const comment = summary ? `/** ${summary.replaceAll("*/", "*\\/")} */\n` : "";
    const text =
      name.text === "ErrorCode" ? `| ${print(type)}`.replaceAll(/ ?\| /g, "\n  | ") : ` ${print(type)}`;
    return [name.text, `${comment}export type ${name.text} =${text};`];
  });

console.log(
  "// Written by scripts/generate-types from the server's OpenAPI and AsyncAPI documents. Do not edit.",
);
for (const [, declaration] of sorted(declarations)) console.log(`\n${declaration}`);

console.log("\n/** The method, the path and the query's fields of each operation. */");
console.log("export const OPERATIONS: Record<keyof Operations, string> = {");
for (const [name, { method, path, parameters }] of callable) {
  const query = parameters.filter((each) => each.in === "query").map((each) => each.name);
  console.log(`  ${name}: "${[method.toUpperCase(), path.slice(BASE.length), ...query].join(" ")}",`);
}
console.log("};");
