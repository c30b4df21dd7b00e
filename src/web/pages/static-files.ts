import { resolve } from 'node:path';
import send from '@fastify/send';
import { Refusal } from '../../refusal.js';
import { encodePath } from '../../text.js';
import { isPrivate } from '../../wiki/wiki.js';
import type { RequestContext } from '../context.js';
import { CACHING } from '../http/headers.js';
import { redirect } from '../http/response.js';
import type { Handler } from '../router.js';

/** The policy for the data folder's files. An imported SVG or HTML file must not run scripts as the wiki. */
const INERT =
  "default-src 'self'; script-src 'none'; style-src 'self' 'unsafe-inline'; img-src * data:; frame-ancestors 'none'";

/** Whether the file is one that the login page needs. */
export function isPartOfLook({ services: { assets }, wildcard }: RequestContext): boolean {
  return wildcard === 'custom.css' || !!(assets.file(wildcard) ?? assets.standIn(wildcard));
}

/** One of our assets, or else a file in the data folder's `static/`, or else a stand-in for another version's asset. */
export const file: Handler = async ({ services, request, wildcard, wiki }) => {
  const standIn = services.assets.standIn(wildcard);
  // Anybody may ask for a stand-in, so its name must not open a private wiki's file.
  const asset = services.assets.file(wildcard) ?? (isPrivate(wiki) && standIn);
  if (asset) return asset;
  const root = resolve(services.options.data, 'static');
  const options = { root, index: false, dotfiles: 'ignore', cacheControl: false } as const;
  const { type, statusCode, headers, stream } = await send(request.raw, encodePath(wildcard), options);
  // A download that is resumed at its end gets 416, and must not hear that the file is gone.
  if (type !== 'file' && statusCode !== 412 && statusCode !== 416) {
    if (standIn) return standIn;
    throw new Refusal('missing', 'The wiki has no such file.');
  }
  const ours = {
    'cache-control': isPrivate(wiki) ? CACHING.private : CACHING.shared,
    'content-security-policy': INERT,
  };
  return { status: statusCode, headers: { ...headers, ...ours }, body: stream };
};

export const favicon: Handler = ({ urls, services, version }) =>
  redirect(version.look.icon?.url ?? urls.local(services.assets.path('icon.svg')), 302);

export const hyperspec: Handler = ({ urls, wildcard }) => {
  if (wildcard.split('/').includes('..'))
    throw new Refusal('invalid', 'A path in the HyperSpec cannot contain "..".');
  return redirect(urls.hyperspec(encodePath(wildcard.replace(/^\/+/, ''))), 302);
};
