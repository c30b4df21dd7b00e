import { readFileSync } from 'node:fs';
import { Eta, type TemplateFunction } from 'eta';
import { escapeHtml } from './markup/escape.js';
import { packagePath } from './package.js';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/**
 * A template has its own data in `it`, and can also use:
 * `page`, which is the same for all the templates of one page, and `urls`, which is `page.urls`;
 * `part(name, data)`, which fills a template of `views/parts/`; and `time(milliseconds)`.
 */
const eta = new Eta({
  escapeFunction: (value) => escapeHtml(String(value)),
  functionHeader: `const { page, fill, time } = options, { urls } = page;
    const part = (name, data = {}) => fill('parts/' + name, data, page);`,
});
const templates = new Map<string, TemplateFunction>();

function time(milliseconds: number): string {
  const iso = new Date(milliseconds).toISOString();
  const day = `${Number(iso.slice(8, 10))} ${MONTHS[Number(iso.slice(5, 7)) - 1]} ${iso.slice(0, 4)}`;
  return `<time datetime="${iso.slice(0, 19)}Z">${day}, ${iso.slice(11, 16)} UTC</time>`;
}

/** Fills a template of `views/`. */
export function fill(name: string, data: object, page: object): string {
  let template = templates.get(name);
  if (!template) {
    template = eta.compile(readFileSync(packagePath(`views/${name}.eta`), 'utf8'));
    templates.set(name, template);
  }
  const options: object = { page, fill, time };
  return template.call(eta, data, options);
}
