// The pieces of JSON Schema that the endpoints share. A schema with a `title` is a named component in OpenAPI.
import type { FromSchema, JSONSchema } from 'json-schema-to-ts';

export type Schema = JSONSchema;
/** The type of the values that a schema allows. */
export type Value<Of extends Schema> = FromSchema<Of>;

type Properties = Record<string, Schema>;
type ObjectSchema<Own, Optional> = {
  type: 'object';
  properties: Own;
  required: Exclude<keyof Own & string, Optional>[];
};
type Simple<Type> = { type: Type; description: string };

export const text = (description: string): Simple<'string'> => ({ type: 'string', description });
export const integer = (description: string): Simple<'integer'> => ({ type: 'integer', description });
export const flag = (description: string): Simple<'boolean'> => ({ type: 'boolean', description });
export const textOrNull = (description: string): Simple<['string', 'null']> => ({
  type: ['string', 'null'],
  description,
});

export function arrayOf<const Item extends Schema>(
  items: Item,
  description: string,
): Simple<'array'> & { items: Item } {
  return { type: 'array', items, description };
}

/** Every property is required, except the `optional` ones. */
export function object<const Own extends Properties, const Optional extends keyof Own = never>(
  properties: Own,
  { title, optional = [] }: { title?: string; optional?: Optional[] } = {},
): ObjectSchema<Own, Optional> {
  const required = Object.keys(properties).filter((name) => !optional.includes(name as Optional));
  return { type: 'object', ...(title && { title }), properties, required: required as never[] };
}

export const TITLE = text("The article's title.");
export const ID = text('What identifies the article for good, through renames and moves of the wiki.');
export const REVISION = integer("A revision's number. An article's later revisions have higher ones.");
export const DATE = { ...text('When the revision was made, in UTC.'), format: 'date-time' } as const;
export const AUTHOR = text("An account's name, or an anonymous editor's address or pseudonym.");
export const CONTENT = text('CLiki markup, of up to 1 MiB.');
export const SUMMARY = text('A few words about the change, of up to 500 characters.');
export const BASE = {
  ...integer('The revision that the change was made from. Without it, that is the latest.'),
  minimum: 0,
  maximum: Number.MAX_SAFE_INTEGER,
} as const;

export const BY_TITLE = object({ title: text('A title or an alias, as one percent-encoded segment.') });
export const TITLED = object({ title: TITLE }, { title: 'Titled' });

export function dateOf(time: number): string {
  return new Date(time).toISOString();
}
