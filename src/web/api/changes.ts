import { type LoggedChange, readChangeLog } from '../../wiki/reading/change-log.js';
import { endpoint } from './endpoint.js';
import { PAGE_QUERY } from './paging.js';
import {
  arrayOf,
  AUTHOR,
  DATE,
  dateOf,
  flag,
  ID,
  object,
  REVISION,
  SUMMARY,
  text,
  textOrNull,
  type Value,
} from './schemas.js';

const CHANGE = object(
  {
    kind: {
      ...text(
        'With `revision`, one was added. With `visibility`, the public sees more or less of one than before. With `removal`, all the revisions under this `id` are gone for good: a file was purged, or a starting article replaced.',
      ),
      enum: ['revision', 'visibility', 'removal'],
    },
    id: ID,
    title: textOrNull(
      "The article's present title, which for a file is `site/file/NAME`. It is null where it is withheld, and for a removal.",
    ),
    file: flag('Whether it is about a file.'),
    revision: { type: ['integer', 'null'], description: `${REVISION.description} It is null for a removal.` },
    date: { ...DATE, description: 'When the revision or the removal was made, in UTC.' },
    author: textOrNull(`${AUTHOR.description} It is null for a removal.`),
    summary: SUMMARY,
    deleted: flag('Whether it deletes the article.'),
    hidden: flag("Whether the revision's text and summary are hidden now."),
  },
  { title: 'Change' },
);

function toItem(logged: LoggedChange): Value<typeof CHANGE> {
  const { kind, id, isFile: file } = logged;
  const { title, number, time, author, summary, size, hidden } =
    logged.kind === 'removal'
      ? { title: null, number: null, time: logged.time, author: null, summary: '', size: 0, hidden: 0 }
      : logged.change;
  return {
    kind,
    id,
    title,
    file,
    revision: number,
    date: dateOf(time),
    author,
    summary,
    deleted: size === 0,
    hidden: !!hidden,
  };
}

export const list = endpoint({
  method: 'GET',
  path: '/changes',
  access: 'read',
  operationId: 'listChanges',
  summary: 'Lists every change',
  description:
    'A mirror that keeps its last `next` and asks again misses none. An item shows its revision as the public may see it now.',
  query: PAGE_QUERY,
  answer: object({
    items: arrayOf(
      CHANGE,
      'In the order in which they were stored. Fewer than `limit` means that there are no more yet.',
    ),
    next: text('What to send as `after`, now or later. It is never null.'),
  }),
  statuses: { 409: '`after` is from before the wiki was restored or moved. Start again without it.' },
  async handler({ wiki, actor }, { query: { after, limit } }) {
    const { changes, next } = await readChangeLog(wiki, actor, { after: after || undefined, limit });
    return { items: changes.map(toItem), next };
  },
});
