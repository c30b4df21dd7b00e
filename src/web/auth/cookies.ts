import { createHmac } from 'node:crypto';
import { parse, serialize, type SerializeOptions } from 'cookie';
import { DEVICE_SECONDS } from '../../accounts/devices.js';
import { SESSION_SECONDS } from '../../accounts/sessions.js';
import type { Urls } from '../../urls.js';
import type { Login } from '../../wiki/own-account.js';

/** Browsers may still hold a login under this name, which all wikis shared. It is read, and never set. */
const SHARED_NAME = 'cliki-login';

/**
 * A login's cookies. Browsers do not keep the cookies of a host's ports apart, so the names are this wiki's
 * own: they come from its secret, which all its servers share.
 */
export class LoginCookies {
  readonly #session: string;
  readonly #device: string;
  /** See `sign-on-cookie.ts`. */
  readonly signOnName: string;

  constructor(
    private readonly urls: Urls,
    secret: string,
  ) {
    const suffix = createHmac('sha256', secret).update('cookie names').digest('hex').slice(0, 8);
    this.#session = `cliki-login-${suffix}`;
    this.#device = `cliki-device-${suffix}`;
    this.signOnName = `cliki-sign-on-${suffix}`;
  }

  /** The session tokens in a `Cookie` header. The first one counts, and logging out ends them all. */
  sessionTokens(header: string | undefined): string[] {
    if (header === undefined) return [];
    const cookies = parse(header);
    return [cookies[this.#session], cookies[SHARED_NAME]].filter((token) => token !== undefined);
  }

  devices(header: string | undefined): string | undefined {
    return header === undefined ? undefined : parse(header)[this.#device];
  }

  /** For a cookie that is sent with requests for this path, which is below the base path. */
  options(path: string): SerializeOptions {
    const secure = this.urls.roots.origin.startsWith('https:');
    return { httpOnly: true, sameSite: 'lax', secure, path: this.urls.local(path) };
  }

  /** The values of `Set-Cookie`, the session's first. Without a login, this removes the session's cookie alone. */
  set(login?: Login): string[] {
    const options = this.options('');
    if (!login) return [serialize(this.#session, '', { ...options, maxAge: 0 })];
    return [
      serialize(this.#session, login.token, { ...options, maxAge: SESSION_SECONDS }),
      serialize(this.#device, login.devices, { ...this.options('site/'), maxAge: DEVICE_SECONDS }),
    ];
  }
}
