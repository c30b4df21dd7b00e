import { hash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { packagePath } from '../../package.js';
import { CachedResponse } from '../cache/cached-response.js';
import { CACHING, type Headers } from '../http/headers.js';

/** The assets are built from `static/` and `src/browser/`. */
const FOLDER = packagePath('dist/browser');
const TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** Our own stylesheets, scripts and icon. Under a name that holds its hash, each may be cached for good. */
export class Assets {
  readonly #hashedNames = new Map<string, string>();
  readonly #files = new Map<string, CachedResponse>();
  readonly #standIns = new Map<string, CachedResponse>();

  constructor(securityHeaders: Headers) {
    for (const name of readdirSync(FOLDER)) {
      const type = TYPES[extname(name)];
      if (!type) continue;
      const body = readFileSync(join(FOLDER, name));
      const hashed = name.replace(/\.\w+$/, `.${hash('sha1', body).slice(0, 10)}$&`);
      const headers = {
        ...securityHeaders,
        'content-type': type,
        vary: 'accept-encoding',
        'cache-control': CACHING.forever,
      };
      this.#hashedNames.set(name, hashed);
      this.#files.set(hashed, new CachedResponse(body, headers).eagerly());
      this.#standIns.set(name, new CachedResponse(body, { ...headers, 'cache-control': CACHING.shared }));
    }
  }

  /** An asset's path below the wiki's root. */
  path(name: string): string {
    return `static/${this.#hashedNames.get(name) ?? name}`;
  }

  file(hashedName: string): CachedResponse | undefined {
    return this.#files.get(hashedName);
  }

  /**
   * This version's form of an asset that has another version's hash. During an upgrade, a page and its
   * assets can come from different servers. It is not cached for good, since it is not what the name says.
   */
  standIn(hashedName: string): CachedResponse | undefined {
    const [, stem, extension] = /^(.+)\.[\da-f]{10}(\.\w+)$/.exec(hashedName) ?? [];
    return stem ? this.#standIns.get(`${stem}${extension}`) : undefined;
  }
}
