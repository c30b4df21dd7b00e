import type { Right } from '../../wiki/permissions.js';
import type { RequestContext } from '../context.js';
import type { Schema, Value } from './schemas.js';

/** Below the wiki's root. */
export const API_PATH = '/site/api/v1';

interface Definition<
  Params extends Schema,
  Query extends Schema,
  Body extends Schema,
  Answer extends Schema,
> {
  method: 'GET' | 'PUT' | 'POST' | 'DELETE';
  /** Below `API_PATH`, with a parameter as `:name`. */
  path: string;
  access: Right;
  /** Generated clients name their functions after it, so it never changes. */
  operationId: string;
  summary: string;
  description?: string;
  params?: Params;
  query?: Query;
  body?: Body;
  answer: Answer;
  /** The meaning of each status that it can have beyond the common ones. A 201 has the same body as the 200. */
  statuses?: Record<number, string>;
  /**
   * A GET is cached until any change, unless it has `after`. With `by-tags`, it lasts until a change to what the
   * operations have added to `actor.tags`.
   */
  cache?: 'by-tags' | 'never';
  /** Anonymous requests wait in `CostlyWork`, as those for histories do. */
  costly?: boolean;
  /** The body is a file's bytes, left unread for the handler. */
  upload?: boolean;
}

type Handler<Input, Answer> = (context: RequestContext, input: Input) => Promise<Answer | Created<Answer>>;

export interface Endpoint extends Definition<Schema, Schema, Schema, Schema> {
  handler: Handler<{ params: unknown; query: unknown; body: unknown }, unknown>;
}

/** An answer that is sent with 201. */
export class Created<Answer> {
  constructor(readonly answer: Answer) {}
}

/** Gives the handler the types of its schemas, and holds it to that of its answer. */
export function endpoint<
  const Answer extends Schema,
  const Params extends Schema = true,
  const Query extends Schema = true,
  const Body extends Schema = true,
  Input = { params: Value<Params>; query: Value<Query>; body: Value<Body> },
  Output = Value<Answer>,
>(
  definition: Definition<Params, Query, Body, Answer> & { handler: Handler<NoInfer<Input>, NoInfer<Output>> },
): Endpoint {
  return definition as unknown as Endpoint;
}
