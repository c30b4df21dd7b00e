// A cached page has the tags of all that it shows, and a write names the tags of all that it changes.

/** Every page has this tag. */
export const EVERYTHING = '*';

/** The tag of a page that does not say what it shows, such as a list. Every change to the wiki's content names it. */
export const ANY_CHANGE = 'any';

/** An article's or a file's own row, its revisions and its compiled form. */
export const articleTag = (id: number): string => `article:${id}`;

/** Whether a title or an alias leads to a live article or a file, and to which. */
export const titleTag = (key: string): string => `title:${key}`;

/** The headings and anchors of the article that a title or an alias leads to. */
export const sectionsTag = (key: string): string => `sections:${key}`;

/** A topic's members, with their titles and summaries. */
export const topicTag = (key: string): string => `topic:${key}`;

/** Which articles a `_Q()` or an alias ties to a project, with their titles. Those change seldom, so one tag serves for all. */
export const LIBRARY_TIES = 'ties';

export const accountTag = (id: number): string => `account:${id}`;

/** Whether a login or an API token still works. */
export const loginTag = (tokenHash: string): string => `login:${tokenHash}`;

/** What an account watches. */
export const watchesTag = (accountId: number): string => `watches:${accountId}`;
