// What moderators do to accounts and addresses: bans and roles.
import { Refusal } from '../../refusal.js';
import * as users from '../../wiki/moderation/users.js';
import { isAdministrator } from '../../wiki/permissions.js';
import { banList } from '../../wiki/reading/authors.js';
import { redirect } from '../http/response.js';
import type { Handler } from '../router.js';
import { Paging } from '../views/paging.js';

export const blacklist: Handler = (context) => {
  const paging = new Paging(context, 'blacklist');
  return paging.cached(async () => {
    const list = await paging.list((span) => banList(context.wiki, context.actor, span));
    return context.page('blacklist', { heading: 'Blacklist', ...list });
  });
};

export const ban: Handler = async ({ wiki, actor, fields, urls }) => {
  const [name, reason, days] = [
    fields.required('name'),
    fields.optional('reason'),
    fields.optionalNumber('days'),
  ];
  await users.ban(wiki, actor, { name, reason, days });
  return redirect(urls.site('blacklist'));
};

export const unban: Handler = async ({ wiki, actor, fields, urls }) => {
  await users.unban(wiki, actor, fields.required('name'));
  return redirect(urls.site('blacklist'));
};

export const confirmModerator: Handler = async (context) => {
  const name = await users.nameToPromote(context.wiki, context.actor, context.fields.required('name'));
  return context.page('make-moderator', { heading: `Make ${name} a moderator?`, name });
};

export const makeModerator: Handler = async ({ wiki, actor, fields, urls }) =>
  redirect(urls.site('account', { name: await users.makeModerator(wiki, actor, fields.required('name')) }));

export const list: Handler = async (context) => {
  const { wiki, actor, fields } = context;
  const query = fields.optional('query') ?? '';
  const role = fields.optional('role') ? fields.choice('role', users.ROLES) : undefined;
  const paging = new Paging(context, 'users', { query: query || undefined, role });
  return context.page('users', {
    heading: 'Accounts',
    sought: query,
    role,
    roles: users.ROLES,
    setsRoles: isAdministrator(actor),
    ...(await paging.list((span) => users.findAccounts(wiki, actor, { query, role }, span))),
  });
};

export const setRole: Handler = async ({ wiki, actor, fields, urls }) => {
  const role = fields.choice('role', users.ROLES);
  if (!role) throw new Refusal('invalid', 'The parameter "role" is missing.');
  const name = await users.changeRole(wiki, actor, fields.required('name'), role);
  // Whoever has just stepped down may no longer see the list.
  return redirect(
    name === actor.account?.name ? urls.site('account', { name }) : urls.site('users', { query: name }),
  );
};
