import { address } from './visitor.js';

export const ALERT = 'main [role="alert"]';

/** The name under which a page's header says that the visitor is logged in. */
export const signedInAs = (page) => page.texts('header a[href*="/site/account"]')[0];

export const targets = (page, selector = 'main a') => page.all(selector).map(({ attribs }) => attribs.href);

/** The titles of the articles that a page's lists link to, in order. */
export const listed = (page) => page.texts('main li > a:first-child');

/** The items of a page's lists, such as changes, each as its text. */
export const rows = (page) => page.texts('main li, #pagehistory tbody tr');

/** What a person would answer to the page's question. */
export function answerTo(page) {
  const [operator, ...words] = page.text('main label:has([name="answer"]) code').slice(1, -1).split(' ');
  const [a, b, c] = words.map(Number);
  return String(
    { '+': a + b, '-': a - b, '*': a * b, max: Math.max(a, b, c), min: Math.min(a, b, c) }[operator],
  );
}

export const revisionPath = (article, date) => address('/site/view-revision', { article, date });
export const comparisonPath = (article, old, diff) =>
  address('/site/compare-revisions', { article, old, diff });
export const feedPath = (title) => address('/site/feed/article.atom', { title });
export const RECENT_FEED = '/site/feed/recent-changes.atom';

export async function undoLatest(visitor, article) {
  const [latest] = await visitor.revisions(article);
  return visitor.post('/site/undo', { article, 'undo-revision': latest });
}

export const rename = (visitor, article, to) => visitor.post('/site/rename', { article, 'new-title': to });

/** The pages that only a moderator may post to. */
export const MODERATION = [
  'ban',
  'unban',
  'make-moderator',
  'block-host',
  'unblock-host',
  'protect',
  'unprotect',
  'hide-revision',
  'show-revision',
  'revert-author',
];
