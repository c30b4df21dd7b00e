export type Headers = Record<string, string>;

export const TYPES = {
  html: 'text/html; charset=utf-8',
  text: 'text/plain; charset=utf-8',
  css: 'text/css; charset=utf-8',
  json: 'application/json; charset=utf-8',
  problem: 'application/problem+json; charset=utf-8',
  atom: 'application/atom+xml; charset=utf-8',
  xml: 'application/xml; charset=utf-8',
  opensearch: 'application/opensearchdescription+xml; charset=utf-8',
};

/** "no-cache" lets a copy be kept, but not used without asking: a save must show in the very next request. */
export const CACHING = {
  shared: 'no-cache',
  private: 'private, no-cache',
  /** For a page that must not come back from the browser's history after a logout. */
  confidential: 'private, no-store',
  forever: 'public, max-age=31536000, immutable',
};

/** The same caching, but for the visitor's own browser alone. */
export function unshared(caching: string): string {
  return `private, ${caching.replace(/^(public|private), /, '')}`;
}

/** The policy for what people have uploaded, which must never run as a page of the wiki. */
export const SANDBOX =
  "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; frame-ancestors 'none'";

/** The nonce is for the editor, which writes a style element of its own. */
export function contentSecurityPolicy(origin: string, styleNonce?: string): string {
  return [
    "default-src 'self'",
    "script-src 'self'",
    ...(styleNonce ? [`style-src 'self' 'nonce-${styleNonce}'`] : []),
    'img-src * data:',
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
    ...(origin.startsWith('https:') ? ['upgrade-insecure-requests'] : []),
  ].join('; ');
}

/** The security headers are the same for every response, so they are built once, not by a plugin each time. */
export function securityHeaders(origin: string): Headers {
  return {
    'content-security-policy': contentSecurityPolicy(origin),
    'x-content-type-options': 'nosniff',
    'x-frame-options': 'DENY',
    // With "no-referrer", browsers would send "Origin: null" with our own forms.
    'referrer-policy': 'same-origin',
    ...(origin.startsWith('https:') && {
      'strict-transport-security': 'max-age=15552000',
      'cross-origin-opener-policy': 'same-origin',
    }),
  };
}
