import type { IncomingHttpHeaders } from 'node:http';
import { Refusal } from '../../refusal.js';

/** Refuses a form from another site. A request without Origin and Sec-Fetch-Site is a script's: no browser sends one. */
export function assertSameSite(headers: IncomingHttpHeaders, ownOrigin: string): void {
  const { origin, host, 'sec-fetch-site': site } = headers;
  const same = site
    ? site === 'same-origin' || site === 'none'
    : origin === undefined || origin === ownOrigin || isAt(origin, host);
  if (!same) throw new Refusal('forbidden', 'This form was sent from another site, so nothing was changed.');
}

/** Whether an origin names the Host header, which a proxy may pass on in capitals or with the default port. */
function isAt(origin: string, host: string | undefined): boolean {
  if (host === undefined || !URL.canParse(origin)) return false;
  const url = new URL(origin);
  const addressed = `${url.protocol}//${host}`;
  return URL.canParse(addressed) && new URL(addressed).host === url.host;
}
