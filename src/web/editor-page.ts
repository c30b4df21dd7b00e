import { randomBytes } from 'node:crypto';
import { setImmediate as breathe } from 'node:timers/promises';
import { escapeHtml } from '../markup/escape.js';
import { usableTitle } from '../wiki/names.js';
import type { Fresh } from './answer.js';
import { questionForEditor, seemsSignedIn } from './guards.js';
import { contentSecurityPolicy } from './headers.js';
import type { Visit } from './visit.js';

const ESCAPED_AT_ONCE = 100_000;

/** What the form holds. */
export interface Draft {
  title: string;
  content: string;
  summary: string;
  /** The revision that the text is based on, as the form sends it. */
  base: string;
  /** On the create form, the title that `base` belongs to: another may be typed after a conflict. */
  baseTitle?: string;
  /** Whether the title can be typed. */
  creating: boolean;
}

export async function editor(visit: Visit, draft: Draft, extra: object = {}): Promise<Fresh> {
  const nonce = randomBytes(16).toString('base64url');
  const title = usableTitle(draft.title);
  const creating = draft.creating || title === undefined;
  const page = visit.page('edit', {
    heading: creating ? 'Create an article' : `Editing ${title}`,
    here: visit.site.urls.site('edit-article', creating ? { create: 't' } : { title }),
    script: 'editor.js',
    nonce,
    title,
    creating,
    signedIn: seemsSignedIn(visit),
    base: draft.base.slice(0, 20),
    baseTitle: usableTitle(draft.baseTitle ?? ''),
    escaped: {
      title: await escaped(draft.title),
      content: await escaped(draft.content),
      summary: await escaped(draft.summary),
    },
    question: await questionForEditor(visit),
    ...extra,
  });
  page.headers['content-security-policy'] = contentSecurityPolicy(visit.site.urls.roots.origin, nonce);
  return page;
}

/** A refused text may be megabytes, which a template would escape without a pause for other requests. */
async function escaped(text: string): Promise<string> {
  let html = '';
  for (let at = 0; at < text.length; at += ESCAPED_AT_ONCE) {
    if (at > 0) await breathe();
    html += escapeHtml(text.slice(at, at + ESCAPED_AT_ONCE));
  }
  return html;
}
