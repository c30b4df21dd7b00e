import { convertText } from '../../wiki/editing/convert.js';
import { content } from '../http/response.js';
import type { Handler } from '../router.js';

/** HTML or Markdown as the wiki's markup, in JSON. */
export const toMarkup: Handler = async ({ wiki, actor, fields, urls, request }) => {
  fields.required('from');
  const from = fields.choice('from', ['html', 'markdown'] as const)!;
  const roots = { ...urls.roots, visitedAt: request.headers.origin };
  const converted = await convertText(wiki, actor, from, fields.required('content'), roots);
  return content('json', JSON.stringify(converted));
};
