import { hash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { packagePath } from '../package.js';
import { Finished } from './finished.js';
import { CACHING, type Headers } from './headers.js';

/** Built from `static/` and `src/browser/`. */
const FOLDER = packagePath('dist/browser');
const TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** Our own stylesheets, scripts and icon. Under a name that holds its hash, each may be cached for good. */
export class Assets {
  readonly #hashedNames = new Map<string, string>();
  readonly #files = new Map<string, Finished>();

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
      this.#files.set(hashed, new Finished(body, headers).eagerly());
    }
  }

  /** The path below the wiki's root. */
  path(name: string): string {
    return `static/${this.#hashedNames.get(name) ?? name}`;
  }

  file(hashedName: string): Finished | undefined {
    return this.#files.get(hashedName);
  }
}
