import { createHmac } from 'node:crypto';
import { parse, serialize } from 'cookie';
import { same } from '../../accounts/passwords.js';
import type { Checks } from '../../oidc.js';
import type { Newcomer } from '../../wiki/sign-on.js';
import type { RequestContext } from '../context.js';

const SIGN_ON_SECONDS = 30 * 60;

/** How far a browser has got with a sign-on. `next` is the page that it ends at. */
export type Progress =
  /** `linkTo` is the hash of the login that has asked to link the identity to its account. */
  | { step: 'at-provider'; next: string; checks: Checks; invitation?: string; linkTo?: string }
  | { step: 'choosing-name'; next: string; newcomer: Newcomer };

/** A sign-on in progress is kept in a signed cookie, so that any server can finish it and starting one writes nothing. */
export class SignOnCookie {
  constructor(private readonly context: RequestContext) {}

  read(): Progress | undefined {
    const { request, services } = this.context;
    const value = parse(request.headers.cookie ?? '')[services.cookies.signOnName] ?? '';
    const [body = '', signature = ''] = value.split('.');
    if (!same(Buffer.from(signature), Buffer.from(this.#sign(body)))) return undefined;
    const progress = JSON.parse(Buffer.from(body, 'base64url').toString()) as Progress & { expires: number };
    return progress.expires > Date.now() ? progress : undefined;
  }

  /** The value of `Set-Cookie`. Without progress, it removes the cookie. */
  set(progress?: Progress): string {
    const { cookies } = this.context.services;
    const options = cookies.options('site/sign-on');
    if (!progress) return serialize(cookies.signOnName, '', { ...options, maxAge: 0 });
    const expires = Date.now() + SIGN_ON_SECONDS * 1000;
    const body = Buffer.from(JSON.stringify({ ...progress, expires })).toString('base64url');
    return serialize(cookies.signOnName, `${body}.${this.#sign(body)}`, {
      ...options,
      maxAge: SIGN_ON_SECONDS,
    });
  }

  /** The client secret is signed too, so that a copy of the database is not enough to vouch for a newcomer. */
  #sign(body: string): string {
    const { wiki, services } = this.context;
    return createHmac('sha256', wiki.secret)
      .update(`sign-on ${services.options.oidc?.clientSecret} ${body}`)
      .digest('base64url');
  }
}
