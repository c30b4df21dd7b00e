// Reads the API's OpenAPI document into what its readable page shows.

/** The parts of JSON Schema and of OpenAPI that the document uses. */
interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  enum?: unknown[];
  default?: unknown;
  minimum?: number;
  maximum?: number;
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
}
interface WithContent {
  description?: string;
  content?: Record<string, { schema: Schema }>;
}
interface OpenApiOperation {
  operationId: string;
  summary: string;
  description?: string;
  security: object[];
  parameters?: { name: string; in: string; required?: boolean; description?: string; schema: Schema }[];
  requestBody?: WithContent;
  responses: Record<string, WithContent>;
}
export interface OpenApi {
  servers: [{ url: string }];
  paths: Record<string, Record<string, OpenApiOperation>>;
  components: { schemas: Record<string, Schema> };
}

/** A parameter or a property. Its description, like all others here, has code between backticks. */
export interface Field {
  name: string;
  /** Its type and limits, such as "integer, 1 to 1000, 100 by default". */
  terms: string;
  description: string;
  /** Those of an object, or of a list's items. */
  fields: Field[];
}

export interface Operation {
  id: string;
  /** Such as "GET /articles". */
  line: string;
  summary: string;
  description: string;
  needsToken: boolean;
  parameters: Field[];
  /** It has no fields if it is a file's bytes. */
  body?: Field[];
  answer: Field[];
  statuses: { status: string; meaning: string }[];
}

export interface ApiReference {
  root: string;
  operations: Operation[];
  /** What the document says of the errors that every operation can have, and the fields of an error. */
  errors: { description: string; fields: Field[] };
}

function typeName({ type = [], format, items }: Schema): string {
  if (items) return `list of ${typeName(items.$ref ? { type: 'object' } : items)}s`;
  return format ?? [type].flat().join(' or ');
}

function termsOf(schema: Schema, isRequired: boolean): string {
  const { minimum, maximum = Number.MAX_SAFE_INTEGER } = schema;
  const terms = [schema.enum?.map((value) => JSON.stringify(value)).join(' or ') ?? typeName(schema)];
  if (minimum !== undefined)
    terms.push(maximum < Number.MAX_SAFE_INTEGER ? `${minimum} to ${maximum}` : `${minimum} or more`);
  if (schema.default !== undefined) terms.push(`${JSON.stringify(schema.default)} by default`);
  else if (!isRequired) terms.push('optional');
  return terms.join(', ');
}

export function referenceOf({ servers, paths, components }: OpenApi): ApiReference {
  const resolved = (schema: Schema): Schema =>
    schema.$ref ? { ...components.schemas[schema.$ref.replace(/.*\//, '')], ...schema } : schema;

  function field(name: string, given: Schema, isRequired = false): Field {
    const schema = resolved(given);
    const fields = fieldsOf(schema.items ?? schema);
    return { name, terms: termsOf(schema, isRequired), description: schema.description ?? '', fields };
  }

  function fieldsOf(schema: Schema): Field[] {
    const { properties = {}, required } = resolved(schema);
    return Object.entries(properties).map(([name, each]) => field(name, each, required?.includes(name)));
  }

  const contentOf = (holder?: WithContent): Field[] =>
    Object.values(holder?.content ?? {}).flatMap(({ schema }) => fieldsOf(schema));

  const all = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, each]) => ({ ...each, line: `${method.toUpperCase()} ${path}` })),
  );
  const anyError = all[0]?.responses.default;
  return {
    root: servers[0].url,
    operations: all.map(
      ({ operationId, line, summary, description, security, parameters = [], requestBody, responses }) => ({
        id: operationId,
        line,
        summary,
        description: description ?? '',
        // An empty requirement is OpenAPI's way to let anybody in.
        needsToken: security.every((requirement) => Object.keys(requirement).length > 0),
        parameters: parameters
          .toSorted((a, b) => Number(b.in === 'path') - Number(a.in === 'path'))
          .map(({ name, in: place, required, description, schema }) => {
            const parameter = field(name, { description, ...schema }, required);
            return { ...parameter, terms: `in the ${place}: ${parameter.terms}` };
          }),
        body: requestBody && contentOf(requestBody),
        answer: contentOf(responses[200]),
        statuses: Object.entries(responses)
          .filter(([status]) => status !== 'default')
          .map(([status, response]) => ({ status, meaning: response.description ?? '' })),
      }),
    ),
    errors: { description: anyError?.description ?? '', fields: contentOf(anyError) },
  };
}
