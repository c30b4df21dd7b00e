import type { Refusal } from '../../refusal.js';
import * as invitations from '../../wiki/invitations.js';
import type { RequestContext } from '../context.js';
import { redirect, type Response } from '../http/response.js';
import type { Handler } from '../router.js';
import type { Pages } from '../views/view-data.js';
import { linkMailer } from './confirm-email.js';

async function page(context: RequestContext, data: Omit<Pages['invitations'], 'rows'>): Promise<Response> {
  const rows = await invitations.listInvitations(context.wiki, context.actor);
  return context.page('invitations', {
    heading: 'Invitations',
    here: context.urls.site('invite'),
    rows,
    ...data,
  });
}

export function list(context: RequestContext, refusal?: Refusal): Promise<Response> {
  const { fields } = context;
  return page(context, {
    email: fields.raw('email'),
    message: refusal?.message,
    notice: fields.has('withdrawn') ? 'The invitation is withdrawn.' : undefined,
  });
}

/** Answers with the page itself: only the link's hash is stored, so no later page could show it. */
export const invite: Handler = async (context) => {
  const { wiki, actor, fields, urls } = context;
  const mailer = linkMailer(context, 'register', 'invitation');
  const { token, ...made } = await invitations.invite(wiki, actor, fields.optional('email') ?? '', mailer);
  return page(context, {
    email: '',
    made: { ...made, link: urls.absolute(urls.site('register', { invitation: token })) },
  });
};

export const withdraw: Handler = async ({ wiki, actor, fields, urls }) => {
  await invitations.withdrawInvitation(wiki, actor, fields.number('id'));
  return redirect(urls.site('invite', { withdrawn: 't' }));
};
