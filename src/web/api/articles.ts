import { Refusal } from '../../refusal.js';
import { rename as renameArticle } from '../../wiki/editing/rename.js';
import { type Edit, save, type Saved } from '../../wiki/editing/save.js';
import { readArticle, readSource, renderArticle, type StoredArticle } from '../../wiki/reading/articles.js';
import { lastingId } from '../../wiki/reading/feeds.js';
import { readBox } from '../../wiki/reading/libraries.js';
import { allReferences } from '../../wiki/reading/lists.js';
import { parseTitle } from '../../wiki/titles.js';
import type { RequestContext } from '../context.js';
import { Created, endpoint } from './endpoint.js';
import { EditConflict } from './problems.js';
import {
  arrayOf,
  AUTHOR,
  BASE,
  BY_TITLE,
  CONTENT,
  DATE,
  dateOf,
  flag,
  ID,
  object,
  REVISION,
  SUMMARY,
  text,
  textOrNull,
  TITLE,
} from './schemas.js';

const NO_ARTICLE = 'There is no such article, or it is deleted.';
const CHANGED = object({ title: TITLE, revision: REVISION }, { title: 'Changed' });

async function liveArticle({ wiki, actor }: RequestContext, typed: string): Promise<Required<StoredArticle>> {
  const { key, title } = parseTitle(typed);
  const stored = await readArticle(wiki, actor, key);
  if (!stored) throw new Refusal('missing', `There is no article "${title}".`);
  if (!stored.compiled) throw new Refusal('missing', `"${stored.article.title}" is deleted.`);
  return { ...stored, compiled: stored.compiled };
}

async function saveOrRefuse({ wiki, actor }: RequestContext, edit: Edit): Promise<Saved> {
  const saved = await save(wiki, actor, edit);
  if (saved.outcome !== 'conflict') return saved;
  const clashes = saved.merge.clashes.map(({ line, mine, theirs }) => ({ line, mine, theirs }));
  throw new EditConflict({ revision: saved.latest.number, content: saved.merge.text, clashes });
}

export const get = endpoint({
  method: 'GET',
  path: '/articles/:title',
  access: 'read',
  operationId: 'getArticle',
  summary: 'Reads an article',
  description: 'An alias gives its article.',
  params: BY_TITLE,
  answer: object(
    {
      id: ID,
      title: TITLE,
      content: CONTENT,
      html: text("The text as its page shows it. Links within the wiki are paths on the wiki's host."),
      revision: REVISION,
      date: DATE,
      author: AUTHOR,
      topics: arrayOf(TITLE, 'The topics that it is in, by title.'),
      links: arrayOf(TITLE, 'The articles that it links to, missing ones too, by title.'),
      library: textOrNull(
        'The name of the Quicklisp project that it is about, if the wiki has loaded a dist.',
      ),
    },
    { title: 'Article' },
  ),
  statuses: { 404: NO_ARTICLE },
  cache: 'by-tags',
  async handler(context, { params }) {
    const { wiki, actor, urls } = context;
    const { article, compiled, lastChange } = await liveArticle(context, params.title);
    return {
      id: lastingId(article.feedId),
      title: article.title,
      content: await readSource(wiki, actor, article),
      html: await renderArticle(wiki, actor, compiled, urls.roots),
      revision: article.latest,
      date: dateOf(lastChange.time),
      author: lastChange.author,
      topics: await allReferences(wiki, actor, article.key, 'topic'),
      links: await allReferences(wiki, actor, article.key, 'link'),
      library: (await readBox(wiki, actor, article.key))?.name ?? null,
    };
  },
});

export const put = endpoint({
  method: 'PUT',
  path: '/articles/:title',
  access: 'edit',
  operationId: 'saveArticle',
  summary: 'Creates or changes an article',
  description:
    'Changes that were made since `base` are merged in. With a `base` of 0 the article must be new. An empty `content` deletes the article, or the section.',
  params: BY_TITLE,
  body: object(
    {
      content: CONTENT,
      summary: SUMMARY,
      section: text("A heading's id. With it, `content` is that heading and all up to the next of its rank."),
      base: BASE,
    },
    { optional: ['summary', 'section', 'base'] },
  ),
  answer: object(
    { title: TITLE, revision: REVISION, merged: flag("Whether somebody else's change was merged in.") },
    { title: 'Saved' },
  ),
  statuses: {
    200: 'The article is saved, or already had that text.',
    201: 'The article is new, or was deleted and is back.',
    404: 'There is no such section.',
    409: 'The text clashes with a change since `base`.',
  },
  async handler(context, { params, body: { content, summary = '', section, base } }) {
    const { title, revision, outcome } = await saveOrRefuse(context, {
      title: params.title,
      content,
      summary,
      section,
      base,
    });
    const answer = { title, revision, merged: outcome === 'merged' };
    return outcome === 'created' ? new Created(answer) : answer;
  },
});

export const remove = endpoint({
  method: 'DELETE',
  path: '/articles/:title',
  access: 'edit',
  operationId: 'deleteArticle',
  summary: 'Deletes an article',
  description: 'Its history stays, and the deletion is its latest revision.',
  params: BY_TITLE,
  query: object({ summary: SUMMARY, base: BASE }, { optional: ['summary', 'base'] }),
  answer: CHANGED,
  statuses: { 404: NO_ARTICLE, 409: 'The article has been changed since `base`.' },
  async handler(context, { params, query: { summary = '', base } }) {
    const { article } = await liveArticle(context, params.title);
    const { title, revision } = await saveOrRefuse(context, {
      title: article.title,
      id: article.id,
      content: '',
      summary,
      base,
    });
    return { title, revision };
  },
});

export const rename = endpoint({
  method: 'POST',
  path: '/articles/:title/rename',
  access: 'edit',
  operationId: 'renameArticle',
  summary: 'Renames an article',
  description: 'The old title becomes an alias.',
  params: BY_TITLE,
  body: object({ title: text('The new title.'), summary: SUMMARY }, { optional: ['summary'] }),
  answer: CHANGED,
  statuses: { 404: NO_ARTICLE, 409: 'Another article has the new title.' },
  handler: ({ wiki, actor }, { params, body: { title, summary = '' } }) =>
    renameArticle(wiki, actor, { title: params.title, to: title, summary }),
});
