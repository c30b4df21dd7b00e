// Signing on through OpenID Connect, and linking an identity to an account.
import type { OidcProvider } from '../../oidc.js';
import { Refusal } from '../../refusal.js';
import { checkInvitation } from '../../wiki/invitations.js';
import { confirmOwner, type Login, loginHashOf, logOut } from '../../wiki/own-account.js';
import * as signOn from '../../wiki/sign-on.js';
import { type Progress, SignOnCookie } from '../auth/sign-on-cookie.js';
import type { RequestContext } from '../context.js';
import { redirect, type Response } from '../http/response.js';
import type { Handler } from '../router.js';
import { confirmInBackground } from './confirm-email.js';
import * as login from './login.js';
import * as preferences from './preferences.js';

/** With the provider's address, a longer path would not fit in an answer's headers. */
const MAX_RETURN_PATH = 1_000;

type Step<Name> = Extract<Progress, { step: Name }>;

function providerOf({ services }: RequestContext): OidcProvider {
  if (!services.oidc) throw new Refusal('missing', 'This wiki has no single sign-on.');
  return services.oidc;
}

function redirectUri({ urls }: RequestContext): string {
  return urls.absolute(urls.site('sign-on/callback'));
}

function notInProgress({ urls }: RequestContext): Refusal {
  return new Refusal(
    'invalid',
    `This sign-on took too long, or was not begun in this browser. Start it again at ${urls.absolute(urls.site('login'))}, with cookies allowed.`,
  );
}

async function begin(
  context: RequestContext,
  purpose: Omit<Step<'at-provider'>, 'step' | 'checks'>,
): Promise<{ url: string; cookies: string[] }> {
  const provider = providerOf(context);
  await context.wiki.limits.spend('sign-ons', { address: context.actor.address });
  const { url, checks } = await provider.begin(redirectUri(context));
  return { url, cookies: [new SignOnCookie(context).set({ step: 'at-provider', checks, ...purpose })] };
}

/** A link leads here, and no form: browsers hold a form's redirects to the policy `form-action 'self'`. */
export const start: Handler = async (context) => {
  const invitation = context.fields.optional('invitation');
  if (invitation !== undefined) await checkInvitation(context.wiki, invitation);
  const wanted = login.returnPath(context);
  const next = wanted.length <= MAX_RETURN_PATH ? wanted : context.urls.local('');
  const { url, cookies } = await begin(context, { next, invitation });
  return { ...redirect(url, 302), cookies };
};

/** Linking takes a form, for the password. So the answer is a page that leads on, and no redirect. */
export const startLinking: Handler = async (context) => {
  const { wiki, actor, urls } = context;
  const { label } = providerOf(context);
  await confirmOwner(wiki, actor, preferences.presentPassword(context));
  const next = urls.site('preferences', { changed: 'linked' });
  const { url, cookies } = await begin(context, { next, linkTo: loginHashOf(context.actor) });
  const page = context.page('to-provider', { heading: `On to ${label}`, confidential: true, url });
  return { ...page, headers: { ...page.headers, refresh: `0; url=${url}` }, cookies };
};

export const callback: Handler = async (context) => {
  const { wiki, fields, request, services } = context;
  const provider = providerOf(context);
  const progress = new SignOnCookie(context).read();
  if (progress?.step !== 'at-provider' || progress.checks.state !== fields.raw('state'))
    throw notInProgress(context);
  const { next, checks, invitation, linkTo } = progress;
  if (linkTo !== undefined && (!context.account || linkTo !== loginHashOf(context.actor)))
    throw new Refusal('forbidden', 'The login that asked for this link has ended, so nothing was linked.');
  const actor = { ...context.actor, devices: services.cookies.devices(request.headers.cookie) };
  await wiki.limits.spend('sign-ons', { address: actor.address });
  const answer = new URL(redirectUri(context) + request.url.slice(request.url.indexOf('?')));
  const claims = await provider.finish(answer, checks);

  if (linkTo !== undefined) {
    await signOn.linkIdentity(wiki, actor, claims);
    return { ...redirect(next), cookies: [new SignOnCookie(context).set()] };
  }
  const known = await signOn.signOn(wiki, actor, claims);
  if (known) return arrive(context, known, next);
  if (context.account && invitation === undefined)
    throw new Refusal(
      'conflict',
      'This sign-on is not linked to your account. Link it in Preferences, or log out first to make another account.',
    );
  return welcome(context, { claims, invitation }, next);
};

/** Makes the account under the provider's name for the newcomer, or asks for another if that will not do. */
async function welcome(context: RequestContext, newcomer: signOn.Newcomer, next: string): Promise<Response> {
  const { wiki, actor, urls } = context;
  const made = await signOn
    .joinBySignOn(wiki, actor, newcomer, newcomer.claims.name)
    .catch((error: unknown) => {
      if (!(error instanceof Refusal && ['invalid', 'conflict'].includes(error.kind))) throw error;
    });
  if (!made)
    return {
      ...redirect(urls.site('sign-on/name')),
      cookies: [new SignOnCookie(context).set({ step: 'choosing-name', next, newcomer })],
    };
  confirmInBackground(context, made.account);
  return arrive(context, made, next);
}

/** The new login replaces any that this browser had. */
async function arrive(context: RequestContext, started: Login, next: string): Promise<Response> {
  const { cookies } = context.services;
  await logOut(context.wiki, context.actor, cookies.sessionTokens(context.request.headers.cookie));
  return { ...redirect(next), cookies: [...cookies.set(started), new SignOnCookie(context).set()] };
}

export function failedToStart(context: RequestContext, refusal: Refusal): Promise<Response> {
  if (refusal.kind === 'missing') throw refusal;
  return context.fields.has('invitation')
    ? login.registerForm(context, refusal)
    : login.form(context, refusal);
}

/** Says why a sign-on failed, on a page from which it can be tried again. */
export function failed(context: RequestContext, refusal: Refusal): Promise<Response> {
  if (refusal.kind === 'missing') throw refusal;
  const progress = new SignOnCookie(context).read();
  if (progress?.step !== 'at-provider') return login.form(context, refusal);
  if (progress.linkTo === undefined) return login.form(context, refusal, progress);
  return context.account ? preferences.form(context, refusal) : login.form(context, refusal);
}

function choosingName(context: RequestContext): Step<'choosing-name'> {
  providerOf(context);
  const progress = new SignOnCookie(context).read();
  if (progress?.step !== 'choosing-name') throw notInProgress(context);
  return progress;
}

export async function nameForm(context: RequestContext, refusal?: Refusal): Promise<Response> {
  const { newcomer } = choosingName(context);
  await signOn.admitNewcomer(context.wiki, context.actor, newcomer);
  return context.page('choose-name', {
    heading: 'Choose your name',
    confidential: true,
    suggested: newcomer.claims.name,
    name: context.fields.raw('name'),
    message: refusal?.message,
  });
}

export const chooseName: Handler = async (context) => {
  const { newcomer, next } = choosingName(context);
  const made = await signOn.joinBySignOn(
    context.wiki,
    context.actor,
    newcomer,
    context.fields.required('name'),
  );
  confirmInBackground(context, made.account);
  return arrive(context, made, next);
};

export const unlink: Handler = async (context) => {
  const { wiki, actor, fields, urls } = context;
  const identity = { issuer: fields.required('issuer'), subject: fields.required('subject') };
  await signOn.unlinkIdentity(wiki, actor, preferences.presentPassword(context), identity);
  return redirect(urls.site('preferences', { changed: 'unlinked' }));
};
