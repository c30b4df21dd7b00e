import * as articles from './articles.js';
import * as changes from './changes.js';
import { type Endpoint, endpoint } from './endpoint.js';
import * as files from './files.js';
import * as libraries from './libraries.js';
import * as lists from './lists.js';
import * as markup from './markup.js';
import { describeApi } from './openapi.js';
import * as revisions from './revisions.js';
import { search } from './search.js';

const openApi = endpoint({
  method: 'GET',
  path: '/openapi.json',
  access: 'read',
  operationId: 'getOpenApi',
  summary: 'Describes this API in OpenAPI 3.1',
  answer: { type: 'object', additionalProperties: true },
  cache: 'by-tags',
  handler: async ({ wiki, urls }) => ({ ...(await describeApi(ENDPOINTS, wiki.settings.name, urls)) }),
});

/** The whole API. Whatever is released here is kept for good. */
export const ENDPOINTS: Endpoint[] = [
  lists.articles,
  articles.get,
  articles.put,
  articles.remove,
  articles.rename,
  revisions.list,
  revisions.get,
  lists.backlinks,
  lists.topics,
  lists.members,
  search,
  changes.list,
  files.list,
  files.put,
  libraries.list,
  libraries.get,
  markup.render,
  markup.convert,
  openApi,
];
