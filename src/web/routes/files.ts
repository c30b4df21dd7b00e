import { resolve } from 'node:path';
import send from '@fastify/send';
import { Refusal } from '../../refusal.js';
import { percentEncode } from '../../text.js';
import { type Answer, type Fresh, redirect } from '../answer.js';
import { CACHING } from '../headers.js';
import type { Visit } from '../visit.js';

/** An imported SVG or HTML file is somebody's writing too, and must not run as the wiki. */
const INERT =
  "default-src 'self'; script-src 'none'; style-src 'self' 'unsafe-inline'; img-src * data:; frame-ancestors 'none'";

function encodePath(path: string): string {
  return path.split('/').map(percentEncode).join('/');
}

/** One of our assets, or else a file in the data folder's `static/`. */
export async function file({ site, request, rest }: Visit): Promise<Answer> {
  const asset = site.assets.file(rest);
  if (asset) return asset;
  const options = {
    root: resolve(site.settings.data, 'static'),
    index: false,
    dotfiles: 'ignore',
    cacheControl: false,
  } as const;
  const { type, statusCode, headers, stream } = await send(request.raw, encodePath(rest), options);
  // A download that is resumed at its end gets 416, and must not hear that the file is gone.
  if (type !== 'file' && statusCode !== 412 && statusCode !== 416)
    throw new Refusal('missing', 'The wiki has no such file.');
  const lowerCased = Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
  );
  return {
    status: statusCode,
    headers: { ...lowerCased, 'cache-control': CACHING.shared, 'content-security-policy': INERT },
    body: stream,
  };
}

export function favicon({ site: { urls, assets } }: Visit): Fresh {
  return redirect(urls.local(assets.path('icon.svg')), 302);
}

export function hyperspec({ site, rest }: Visit): Fresh {
  if (rest.split('/').includes('..'))
    throw new Refusal('invalid', 'A path in the HyperSpec cannot contain "..".');
  return redirect(site.urls.hyperspec(encodePath(rest.replace(/^\/+/, ''))), 302);
}
