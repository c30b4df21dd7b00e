// The list of files, as a page and as JSON for the editor's picker.
import { fileNameOf, isPicture } from '../../file-content.js';
import { Refusal } from '../../refusal.js';
import { encodePath, sizeInWords } from '../../text.js';
import { fileList, offeredFiles } from '../../wiki/files/lists.js';
import type { RequestContext } from '../context.js';
import { CACHING } from '../http/headers.js';
import { content, type Response } from '../http/response.js';
import type { Handler } from '../router.js';
import { Paging } from '../views/paging.js';
import { wantsJson } from './upload.js';

const MAX_OFFERED = 30;
const LISTS = [
  { show: undefined, label: 'All', heading: 'Files', about: 'Every file, by name.' },
  {
    show: 'unused',
    label: 'Unused',
    heading: 'Unused files',
    about: 'Files that no article shows or links to.',
  },
  {
    show: 'missing',
    label: 'Missing',
    heading: 'Missing files',
    about: 'Files that articles show or link to, and that are deleted or were never uploaded.',
  },
] as const;

async function offers({ wiki, actor, urls }: RequestContext, sought: string): Promise<Response> {
  const files = await offeredFiles(wiki, actor, sought, MAX_OFFERED);
  const offered = files.flatMap(({ title, content: stored }) =>
    stored
      ? {
          name: fileNameOf(title),
          path: encodePath(title),
          isPicture: isPicture(stored),
          thumbnail: isPicture(stored) ? urls.thumbnail(title, stored) : null,
          size: stored.size,
        }
      : [],
  );
  const response = content('json', JSON.stringify(offered));
  // The page has the same address, and a browser's Back button must never show this in its place.
  response.headers['cache-control'] = CACHING.confidential;
  return response;
}

export const list: Handler = (context) => {
  const { wiki, actor, fields } = context;
  const sought = fields.optional('query')?.trim() ?? '';
  if (wantsJson(context)) return offers(context, sought);
  const chosen = LISTS.find(({ show }) => show === (fields.optional('show') || undefined));
  if (!chosen) throw new Refusal('invalid', 'The parameter "show" must be "unused" or "missing".');
  const { show, heading, about } = chosen;
  const paging = new Paging(context, 'files', { show, query: sought || undefined });
  const build = async (): Promise<Response> => {
    const page = await paging.list((span) => fileList(wiki, actor, { list: show ?? 'all', sought }, span));
    const rows = page.rows.map((file) => ({
      ...file,
      name: fileNameOf(file.title),
      isPicture: !!file.content && isPicture(file.content),
      size: file.content && sizeInWords(file.content.size),
    }));
    return context.page('files', { ...page, rows, heading, about, show, sought, lists: LISTS });
  };
  return sought ? build() : paging.cached(build);
};
