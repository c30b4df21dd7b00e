// The moderation log stores acts as data. This file has their words, for its page and for dumps.
import { FILE_PREFIX, isFileTitle } from '../../file-content.js';
import { Refusal } from '../../refusal.js';
import { type Action, latestLogEntries, type LogEntry } from '../../store/moderation-log.js';
import { isLongerThan } from '../../text.js';
import type { Actor } from '../permissions.js';
import { listAs, type Placed, type Span } from '../reading/lists.js';
import { authorView, remarkView, type Viewer, viewerOf } from '../revision-view.js';
import type { Wiki } from '../wiki.js';

const MAX_REASON_LENGTH = 500;
/** The subject of the entries about a file whose name was purged with it. */
export const NAMELESS_FILE = FILE_PREFIX;

interface Wording {
  verb: string;
  /** What the act's subject is. */
  about?: 'user' | 'article' | 'host';
  /** The words before the detail. */
  lead?: string;
}

const WORDINGS: Record<Action, Wording> = {
  ban: { verb: 'banned', about: 'user' },
  unban: { verb: 'lifted the ban on', about: 'user' },
  'set-role': { verb: 'changed the role of', about: 'user', lead: 'now ' },
  invite: { verb: 'made an invitation' },
  'withdraw-invitation': { verb: 'withdrew an invitation made by', about: 'user' },
  'accept-invitation': { verb: 'joined on an invitation from', about: 'user' },
  'set-setting': { verb: 'changed the setting', lead: 'now ' },
  protect: { verb: 'protected', about: 'article' },
  unprotect: { verb: 'unprotected', about: 'article' },
  hide: { verb: 'hid a revision of', about: 'article' },
  show: { verb: 'showed a revision of', about: 'article' },
  revert: { verb: 'reverted', about: 'article', lead: 'the edits by ' },
  'revert-clash': { verb: 'could not fully revert', about: 'article', lead: 'the edits by ' },
  purge: { verb: 'purged', about: 'article' },
  'remove-alias': { verb: 'removed an alias of', about: 'article' },
  'block-host': { verb: 'blocked links to', about: 'host' },
  'unblock-host': { verb: 'unblocked links to', about: 'host' },
};

export function wordingOf(action: string): Wording {
  return Object.hasOwn(WORDINGS, action) ? WORDINGS[action as Action] : { verb: action };
}

type Act = Pick<LogEntry, 'action' | 'detail' | 'revision'>;

/** An act as a dump has it, where `action` and `detail` are words. */
export function actToWords({ action, detail, revision }: Act): Act {
  const { verb, lead = '' } = wordingOf(action);
  if (detail === '' && revision !== null)
    return { action: verb, detail: `revision ${revision}`, revision: null };
  return { action: verb, detail: detail && lead + detail, revision };
}

export function actFromWords(words: Act): Act {
  const [action, { lead = '' } = {}] =
    Object.entries(WORDINGS).find(([, { verb }]) => verb === words.action) ?? [];
  if (!action) return words;
  const [, number] = /^revision (\d{1,15})$/.exec(words.detail) ?? [];
  if (number && (action === 'hide' || action === 'show'))
    return { action, detail: '', revision: Number(number) };
  return { ...words, action, detail: words.detail.slice(words.detail.startsWith(lead) ? lead.length : 0) };
}

export function parseReason(typed = ''): string {
  if (isLongerThan(typed.trim(), MAX_REASON_LENGTH))
    throw new Refusal('invalid', `A reason can have at most ${MAX_REASON_LENGTH} characters.`);
  return typed.replace(/\s+/g, ' ').trim();
}

/** `subject` is null for an article or a file whose title is withheld. */
export type LogEntryView = Omit<LogEntry, 'subject'> &
  Wording & { subject: string | null; ofFile: boolean; pseudonym?: string };

/** The fields that can hold an editor's address. An act that this release does not know may have one anywhere. */
function namesIn(entry: LogEntry, viewer: Viewer): Partial<LogEntry> & { pseudonym?: string } {
  const field = entry.action.startsWith('revert') ? 'detail' : 'subject';
  const { about } = wordingOf(entry.action);
  const namesEditor = field === 'detail' || about === undefined || about === 'user';
  const { author, pseudonym } = namesEditor ? authorView(entry[field], viewer) : { author: entry[field] };
  return {
    moderator: authorView(entry.moderator, viewer).author,
    reason: remarkView(entry.reason, viewer, namesEditor ? entry[field] : undefined),
    ...(!Object.hasOwn(WORDINGS, entry.action) && { detail: remarkView(entry.detail, viewer, entry.detail) }),
    [field]: author,
    pseudonym,
  };
}

export async function readLog(wiki: Wiki, actor: Actor, span: Span): Promise<Placed<LogEntryView>[]> {
  const viewer = viewerOf(wiki, actor);
  const isPublic = viewer.audience === 'public';
  return (await listAs(wiki, actor, span, latestLogEntries)).map(({ withheld, ...entry }) => ({
    ...entry,
    ...namesIn(entry, viewer),
    ...wordingOf(entry.action),
    ofFile: isFileTitle(entry.subject),
    ...(entry.subject === NAMELESS_FILE && { subject: null }),
    ...(isPublic && (withheld || entry.subject === NAMELESS_FILE) && { subject: null, reason: '' }),
    // An alias may have been removed because it was the abuse.
    ...(isPublic && entry.action === 'remove-alias' && { detail: '' }),
  }));
}
