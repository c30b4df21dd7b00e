import { parse, serialize } from 'cookie';
import { LOGIN_SECONDS } from '../accounts/logins.js';
import type { Roots } from '../urls.js';
import type { Headers } from './headers.js';

const COOKIE = 'cliki-login';

export function loginToken(cookieHeader: string | undefined): string | undefined {
  return cookieHeader === undefined ? undefined : parse(cookieHeader)[COOKIE];
}

/** Without a token, it removes the cookie. */
export function loginCookie({ origin, basePath }: Roots, token = ''): Headers {
  const secure = origin.startsWith('https:');
  const maxAge = token ? LOGIN_SECONDS : 0;
  return {
    'set-cookie': serialize(COOKIE, token, {
      httpOnly: true,
      sameSite: 'lax',
      secure,
      path: `${basePath}/`,
      maxAge,
    }),
  };
}
