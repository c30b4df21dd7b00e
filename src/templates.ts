import { readFileSync } from 'node:fs';
import { Eta, type TemplateFunction } from 'eta';
import { fileNameOf, isFileTitle } from './file-content.js';
import { escapeHtml } from './markup/escape.js';
import { packagePath } from './package.js';
import { sizeInWords } from './text.js';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/**
 * A template has its own data in `it`, and can also use:
 * `page`, which is the same for all the templates of one page, and `urls`, which is `page.urls`;
 * `part(name, data)`, which fills a template of `views/parts/`; `fileSize(bytes)`;
 * `fileName(title)`, which is undefined for an article; and `time(milliseconds)`,
 * which can also show `only` the day or the clock.
 */
const eta = new Eta({
  escapeFunction: (value) => escapeHtml(String(value)),
  functionHeader: `const { page, renderTemplate, time, fileName, fileSize } = options, { urls } = page;
    const part = (name, data = {}) => renderTemplate('parts/' + name, data, page);`,
});
const templates = new Map<string, TemplateFunction>();

function time(milliseconds: number, only?: 'day' | 'clock'): string {
  const iso = new Date(milliseconds).toISOString();
  const day = `${Number(iso.slice(8, 10))} ${MONTHS[Number(iso.slice(5, 7)) - 1]} ${iso.slice(0, 4)}`;
  if (only === 'day') return `<time datetime="${iso.slice(0, 10)}">${day}</time>`;
  return `<time datetime="${iso.slice(0, 19)}Z">${only ? '' : `${day}, `}${iso.slice(11, 16)} UTC</time>`;
}

function fileName(title: string): string | undefined {
  return isFileTitle(title) ? fileNameOf(title) : undefined;
}

/** Fills a template of `views/`. */
export function renderTemplate(name: string, data: object, page: object): string {
  let template = templates.get(name);
  if (!template) {
    template = eta.compile(readFileSync(packagePath(`views/${name}.eta`), 'utf8'));
    templates.set(name, template);
  }
  const options: object = { page, renderTemplate, time, fileName, fileSize: sizeInWords };
  return template.call(eta, data, options);
}
