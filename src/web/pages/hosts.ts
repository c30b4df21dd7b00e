import * as hosts from '../../wiki/moderation/hosts.js';
import { redirect } from '../http/response.js';
import type { Handler } from '../router.js';
import { Paging } from '../views/paging.js';

/** The articles that link to a host or, without one, the blocked hosts. There is no end to hosts, so it is not cached. */
export const outsideLinks: Handler = async (context) => {
  const { wiki, actor, fields } = context;
  const typed = fields.optional('host')?.trim();
  const host = typed ? hosts.parseHost(typed) : undefined;
  const paging = new Paging(context, 'outside-links', { host });
  if (host === undefined) {
    const { rows, ...list } = await paging.list((span) => hosts.listHostBlocks(wiki, actor, span));
    return context.page('outside-links', { heading: 'Outside links', blocks: rows, rows: [], ...list });
  }
  const blocks = await hosts.blocksOn(wiki, actor, host);
  const list = await paging.list((span) => hosts.listLinkers(wiki, actor, host, span));
  return context.page('outside-links', { heading: `Links to ${host}`, host, blocks, ...list });
};

function changing(operation: typeof hosts.blockHost): Handler {
  return async ({ wiki, actor, fields, urls }) => {
    const request = { host: fields.required('host'), reason: fields.optional('reason') };
    return redirect(urls.site('outside-links', { host: await operation(wiki, actor, request) }));
  };
}

export const block = changing(hosts.blockHost);
export const unblock = changing(hosts.unblockHost);
