// Reading a request's JSON, and checking its parts against their schemas.
import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type {
  FastifyReply,
  FastifyRequest,
  FastifySchemaCompiler,
  FastifySchemaValidationError,
} from 'fastify';
import { Refusal } from '../../refusal.js';
import { MAX_LARGE_FORM_BYTES } from '../http/bodies.js';

export async function readJson(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? ''))
    throw new Refusal('wrong-type', 'The body must be JSON, sent with "Content-Type: application/json".');
  const bytes = await request.server.services.bodies.read(request.raw, reply.raw, MAX_LARGE_FORM_BYTES);
  if (!isUtf8(bytes)) throw new Refusal('invalid', 'The body is not encoded in UTF-8.');
  request.body = parseJson(bytes);
  for (const [name, value] of Object.entries(request.body ?? {}))
    if (typeof value === 'string' && !value.isWellFormed())
      throw new Refusal('invalid', `The field "${name.slice(0, 100)}" has half of a surrogate pair.`);
}

/** Bodies are flat objects. Megabytes of anything else would take the parser long, and are refused before it. */
const MAX_STRUCTURE = 1_000;

function parseJson(bytes: Buffer): object | null {
  const json = bytes.toString().trim();
  if (!json.startsWith('{') || lengthOutsideStrings(json) > MAX_STRUCTURE)
    throw new Refusal('invalid', 'The body must be a JSON object of a few fields.');
  try {
    return JSON.parse(json) as object;
  } catch (error) {
    throw new Refusal('invalid', `The body is not valid JSON: ${(error as Error).message.toWellFormed()}.`);
  }
}

function lengthOutsideStrings(json: string): number {
  let [length, isInside] = [0, false];
  for (let i = 0; i < json.length; i++) {
    if (json[i] === '"') isInside = !isInside;
    else if (!isInside) length++;
    else if (json[i] === '\\') i++;
  }
  return length;
}

type Validate = ((data: unknown) => boolean) & { errors?: FastifySchemaValidationError[] | null };
type BuildCompiler = (schemas: object, options: object) => (route: { schema: object }) => Validate;
let buildCompiler: BuildCompiler | undefined;

/**
 * Compiles a schema at its first request, so that a wiki starts without Ajv. A body must have the right types and no
 * unknown field, since a mistyped `base` would overwrite somebody's edit. A read's unknown parameters are dropped.
 */
export const lazyValidator: FastifySchemaCompiler<object> = ({ schema, httpPart }) => {
  const isBody = httpPart === 'body';
  let validate: Validate | undefined;
  return (data: unknown) => {
    buildCompiler ??= (createRequire(import.meta.url)('@fastify/ajv-compiler') as () => BuildCompiler)();
    validate ??= buildCompiler(
      {},
      { customOptions: { coerceTypes: !isBody, removeAdditional: !isBody } },
    )({
      schema: { ...schema, additionalProperties: false },
    });
    return validate(data) || { error: refusalOf(validate.errors?.[0], isBody ? 'field' : 'parameter') };
  };
};

export function refuseInput(what: string, name = '', fault = ''): Refusal {
  return new Refusal('invalid', `The ${what} "${name.slice(0, 100).toWellFormed()}" ${fault}.`);
}

function refusalOf(error: FastifySchemaValidationError | undefined, what: string): Refusal {
  const { missingProperty, additionalProperty, allowedValues } = (error?.params ?? {}) as {
    missingProperty?: string;
    additionalProperty?: string;
    allowedValues?: string[];
  };
  if (missingProperty !== undefined) return refuseInput(what, missingProperty, 'is missing');
  if (additionalProperty !== undefined) return refuseInput(what, additionalProperty, 'is unknown');
  return refuseInput(
    what,
    error?.instancePath.slice(1),
    allowedValues ? `must be one of: ${allowedValues.join(', ')}` : error?.message,
  );
}
