import { isPrivate } from '../../wiki/wiki.js';
import { ENDPOINTS } from '../api/endpoints.js';
import { describeApi } from '../api/openapi.js';
import type { Handler } from '../router.js';
import { type OpenApi, referenceOf } from '../views/api-reference.js';

/** The API for people to read, made from the document that programs read. */
export const reference: Handler = (context) => {
  const { wiki, urls } = context;
  const here = urls.site('api');
  return context.cached(here, async () => {
    const document = (await describeApi(ENDPOINTS, wiki.settings.name, urls)) as OpenApi;
    return context.page('api', {
      heading: 'The API',
      here,
      isPrivate: isPrivate(wiki),
      ...referenceOf(document),
    });
  }, []);
};
