import { mailResetLink } from '../../accounts/resets.js';
import { Refusal } from '../../refusal.js';
import { checkInvitation } from '../../wiki/invitations.js';
import * as joining from '../../wiki/joining.js';
import * as ownAccount from '../../wiki/own-account.js';
import { authorize } from '../../wiki/permissions.js';
import { captchaFor } from '../auth/captcha.js';
import type { RequestContext } from '../context.js';
import { redirect, type Response } from '../http/response.js';
import { type Handler, toLogin } from '../router.js';
import type { Parts } from '../views/view-data.js';
import { confirmInBackground } from './confirm-email.js';

/** Room for the longest title, and within what a redirect can carry. */
const MAX_RETURN_PATH = 2_600;
const LOGIN_PAGE =
  /^site\/(login|logout|register|do-register|reset-password|confirm-email|close-account|sign-on(\/.*)?)$/;

/** The page that the visitor came from, as a path, if it is one of this wiki's. Else the front page. */
export function returnPath({ fields, request, urls }: RequestContext): string {
  const { origin } = urls.roots;
  const root = urls.local('');
  const wanted = fields.raw('next') || request.headers.referer || root;
  if (!URL.canParse(wanted, origin)) return root;
  const url = new URL(wanted, origin);
  const ours = (url.origin === origin || url.host === request.headers.host) && url.pathname.startsWith(root);
  const isLoginPage = LOGIN_PAGE.test(url.pathname.slice(root.length));
  const path = url.pathname + url.search + url.hash;
  return ours && !isLoginPage && !/^\/[/\\]/.test(path) && path.length <= MAX_RETURN_PATH ? path : root;
}

function returnWithCookie(context: RequestContext, login?: ownAccount.Login): Response {
  return { ...redirect(returnPath(context)), cookies: context.services.cookies.set(login) };
}

/** After a sign-on that failed, `next` and `invitation` are what it had. */
export async function form(
  context: RequestContext,
  { message, notice }: Parts['message'] = {},
  { next = returnPath(context), invitation }: Parts['sign-on-button'] = {},
): Promise<Response> {
  const helpers = context.services.mailer ? [] : await ownAccount.staffNames(context.wiki);
  const name = context.fields.raw('name');
  if (context.fields.has('closed') && !context.account) notice ??= 'Your account is closed.';
  return context.page('login', { heading: 'Log in', name, next, invitation, helpers, message, notice });
}

/** Sends a stranger to the login form, and back to this page afterwards. */
export function toForm(context: RequestContext, refusal: Refusal): Response {
  if (refusal.kind !== 'forbidden' || context.account) throw refusal;
  return toLogin(context);
}

export const logIn: Handler = async (context) => {
  const { wiki, actor, fields } = context;
  const login = await ownAccount.logIn(wiki, actor, fields.required('name'), fields.required('password'));
  return returnWithCookie(context, login);
};

export const askReset: Handler = async (context) => {
  const { wiki, actor, fields, urls } = context;
  const { mailer, log } = context.services;
  if (!mailer)
    return form(context, {
      notice: 'This wiki sends no mail, so it cannot send you a link. See below whom to ask.',
    });
  const name = fields.required('name');
  if (name.trim() === '')
    throw new Refusal(
      'invalid',
      "Give your account's name or e-mail address, and a link goes to that address.",
    );
  await wiki.limits.spend('reset mails', { address: actor.address, name });

  const linkTo = (token: string): string => urls.absolute(urls.site('reset-password', { token }));
  // The mail is not awaited: the time that it takes would tell whether the account exists.
  mailResetLink(wiki, mailer, { name, wikiName: wiki.settings.name, linkTo }).catch((error: Error) =>
    log.error({ cause: error.message }, 'A reset link could not be mailed.'),
  );
  const notice =
    'If that account exists and has an e-mail address, a link is on its way. It works for an hour.';
  return form(context, { notice });
};

export const logoutForm: Handler = (context) =>
  context.page('logout', { heading: 'Log out', next: returnPath(context) });

export const logOut: Handler = async (context) => {
  const { wiki, actor, request, services } = context;
  await ownAccount.logOut(wiki, actor, services.cookies.sessionTokens(request.headers.cookie));
  return returnWithCookie(context);
};

export async function registerForm(context: RequestContext, refusal?: Refusal): Promise<Response> {
  const { wiki, actor, fields } = context;
  const invitation = fields.has('invitation') ? fields.raw('invitation') : undefined;
  const invited = invitation === undefined ? undefined : await checkInvitation(wiki, invitation);
  // A closed registration has no form to show again.
  if (refusal && !invited) await authorize(wiki, actor, 'see-registration');
  return context.page('register', {
    heading: 'Register',
    confidential: true,
    name: fields.raw('name'),
    email: fields.has('email') ? fields.raw('email') : (invited?.provenEmail ?? ''),
    invitation,
    next: returnPath(context),
    captcha: invited ? undefined : await captchaFor(context),
    message: refusal?.message,
  });
}

export const register: Handler = async (context) => {
  const { wiki, actor, fields } = context;
  const [name, email, password] = [
    fields.required('name'),
    fields.optional('email') ?? '',
    fields.required('password'),
  ];
  const invitation = fields.optional('invitation');
  const login = await (invitation === undefined
    ? joining.register(wiki, actor, { name, email, password })
    : joining.acceptInvitation(wiki, actor, invitation, { name, email, password }));
  confirmInBackground(context, login.account);
  return returnWithCookie(context, login);
};
