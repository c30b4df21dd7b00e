// A first look at all the files, for what decides how each of them is read.
import { basename } from 'node:path/posix';
import { percentDecode } from '../../../text.js';
import { type File, readText } from '../folder.js';
import { isInDotFolder, stemOf } from './file-names.js';
import { folded } from './names.js';

export interface Survey {
  /** A GitHub wiki has a link's label first, hyphens for spaces, and no folders in its addresses. */
  isGitHub: boolean;
  /** Obsidian or Foam has left its settings here. */
  isVault: boolean;
  isObsidian: boolean;
  isDocusaurus: boolean;
  /** Each `owner/repository`, in lower case, under which GitHub has shown these pages. */
  repositories: Set<string>;
  /** What links have after their `#`. */
  fragments: Set<string>;
  /** Whether some page's file has the name that a link ends in. */
  isPage: (name: string) => boolean;
}

/** Captures the repository and the page or picture. */
export const GITHUB_WIKI_ADDRESS =
  /https?:\/\/(?:(?:www\.)?github\.com\/(?=[\w.-]+\/[\w.-]+\/wiki\b)|raw\.githubusercontent\.com\/wiki\/)([\w.-]+\/[\w.-]+)(?:\/wiki)?\/?([^\s)"'<>\]]*)/i;
const LABELLED_LINK = /\[\[([^[\]|\n]+?)\\?\|([^[\]|\n]+)\]\]/g;
const FRAGMENT = /#(\^?[\w.:%-]+)(?=[)"'|\]\\])/g;

export async function surveyOf(files: File[], pages: File[]): Promise<Survey> {
  const stems = pages.map(({ name }) => stemOf(basename(name)));
  const known = new Set(stems.map(folded));
  const isPage = (name: string): boolean =>
    known.has(folded(stemOf(basename(name.replace(/#.*/, '').trim()))));
  const linked = new Map<string, Set<string>>();
  const fragments = new Set<string>();
  let labelsFirst = 0;
  let hasVaultSyntax = false;
  for (const file of pages) {
    // A file that cannot be read is reported when its turn comes.
    const text = await readText(file).catch(() => '');
    hasVaultSyntax ||= /!\[\[|^(?:tags|aliases):/m.test(text);
    for (const [, left, right] of text.matchAll(LABELLED_LINK))
      labelsFirst += Number(isPage(right!)) - Number(isPage(left!));
    for (const [, fragment] of text.matchAll(FRAGMENT)) fragments.add(percentDecode(fragment!));
    for (const [, repository, page] of text.matchAll(new RegExp(GITHUB_WIKI_ADDRESS, 'gi'))) {
      const key = repository!.toLowerCase();
      // Every wiki has a Home, so that name tells nothing.
      if (page && !/^home\b/i.test(page))
        linked.set(key, (linked.get(key) ?? new Set<string>()).add(percentDecode(page)));
    }
  }

  const has = (pattern: RegExp): boolean => files.some(({ name }) => pattern.test(name));
  const count = (sign: string): number => stems.filter((stem) => stem.includes(sign)).length;
  const isVault = has(/(?:^|\/)\.(?:obsidian|foam)\/|^\.vscode\/foam\.json$/);
  const isDocusaurus = files.some(
    ({ name }) => /\.mdx$|(?:^|\/)(?:_category_|docusaurus\.config)\.\w+$/.test(name) && !isInDotFolder(name),
  );
  const clone = /([^/]+)\.wiki\//.exec(pages[0]?.path.toString() ?? '')?.[1]?.toLowerCase();
  const looksLikeGitHub =
    stems.includes('Home') &&
    labelsFirst === 0 &&
    !hasVaultSyntax &&
    !isDocusaurus &&
    count(' ') <= count('-');
  const isGitHub =
    !isVault &&
    (has(/(?:^|\/)_(?:Sidebar|Footer)\.\w+$/) || clone !== undefined || labelsFirst > 0 || looksLikeGitHub);

  const isOwn = ([repository, names]: [string, Set<string>]): boolean =>
    basename(repository) === clone || 2 * [...names].filter(isPage).length > names.size;
  const repositories = new Set(isGitHub ? [...linked].filter(isOwn).map(([repository]) => repository) : []);
  return {
    isGitHub,
    isVault,
    isObsidian: has(/(?:^|\/)\.obsidian\//),
    isDocusaurus,
    repositories,
    isPage,
    fragments,
  };
}
