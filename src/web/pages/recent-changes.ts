import {
  CHANGE_FILTERS,
  describeTopic,
  type Filters,
  listRecent,
} from '../../wiki/reading/recent-changes.js';
import type { RequestContext } from '../context.js';
import type { Response } from '../http/response.js';
import type { Handler } from '../router.js';
import { Paging } from '../views/paging.js';

/**
 * The filters of the page and of its feed. An empty one, as the form sends it, counts as absent.
 * There is no end to the topics without members, so their pages are not `cacheable`.
 */
export async function filtersOf(context: RequestContext): Promise<{ filters: Filters; cacheable: boolean }> {
  const { wiki, actor, fields } = context;
  const by = fields.optional('by') ? fields.choice('by', CHANGE_FILTERS.by) : undefined;
  const kind = fields.optional('kind') ? fields.choice('kind', CHANGE_FILTERS.kind) : undefined;
  const typed = fields.optional('topic')?.trim();
  const topic = typed ? await describeTopic(wiki, actor, typed) : undefined;
  return { filters: { by, kind, topic: topic?.title }, cacheable: topic?.hasMembers ?? true };
}

export const list: Handler = async (context) => {
  const { wiki, actor, fields } = context;
  const { filters, cacheable } = await filtersOf(context);
  const imported = fields.optionalNumber('import') || undefined;
  const paging = new Paging(context, 'recent-changes', { ...filters, import: imported });
  const build = async (): Promise<Response> =>
    context.page('recent-changes', {
      heading: imported ? 'Imported changes' : 'Recent changes',
      filters,
      imported,
      ...(await paging.list((span) => listRecent(wiki, actor, { ...filters, imported }, span))),
    });
  return cacheable && !imported ? paging.cached(build) : build();
};
