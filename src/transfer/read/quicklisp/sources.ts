// The repositories in a checkout of quicklisp-projects, which has `projects/NAME/source.txt` for each project.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Repositories } from '../../../wiki/maintenance/dist.js';
import { invalid } from '../remarks.js';
import { decodeText } from '../text.js';

const PLACES = ['projects', '.', 'quicklisp-projects/projects'];

/** The types that give a project's name at its author's site, in place of an address. */
const NAMED_TYPES = new Map([
  ['ediware-http', 'https://github.com/edicl/$&'],
  ['kmr-git', 'http://git.kpe.io/?p=$&.git'],
]);

/** The types whose address is that of a file to download. */
const DOWNLOAD_TYPES = ['http', 'https', 'single-file'];
const ARCHIVE = /\.(?:tgz|tbz2?|txz|tar|gz|bz2|xz|zip)$/i;

/** The page of a repository on a known forge, by the host and path of any address in it. */
const FORGES: [place: RegExp, page: string][] = [
  [
    /^(?:www\.)?((?:github\.com|codeberg\.org|bitbucket\.org|gitee\.com|opendev\.org|(?:git|hg)\.sr\.ht)\/[^/]+\/[^/]+?)(?:\.git)?(?:\/.*)?$/,
    'https://$1',
  ],
  [/^(gitlab\.[^/]+\/.+?)(?:\.git)?(?:\/|\/-\/.*)?$/, 'https://$1'],
  [/^repo\.or\.cz\/.+/, 'https://$&'],
  [/^(?:git|hg|svn)\.code\.sf\.net\/(p\/[^/]+\/[^/]+).*/, 'https://sourceforge.net/$1/'],
  [/^(git\.savannah\.(?:non)?gnu\.org)\/(?:c?git\/)?(.+)/, 'https://$1/cgit/$2'],
];

export function readRepositories(path: string): Repositories {
  if (!existsSync(path)) throw invalid(`There is no folder ${path}.`);
  for (const folder of PLACES.map((place) => join(path, place))) {
    if (!existsSync(folder) || !statSync(folder).isDirectory()) continue;
    const repositories: Repositories = new Map();
    for (const name of readdirSync(folder)) {
      const file = join(folder, name, 'source.txt');
      if (existsSync(file))
        repositories.set(name.toLowerCase(), repositoryIn(decodeText(readFileSync(file), file)));
    }
    if (repositories.size > 0) return repositories;
  }
  throw invalid(
    `${path} is no checkout of quicklisp-projects, which is a folder with projects/NAME/source.txt.`,
  );
}

/** The web address that a `source.txt` leads to. Its first line that is no comment is "type address [branch]". */
export function repositoryIn(source: string): string | undefined {
  const line = source.split('\n').find((each) => /^\s*[^\s#;]/.test(each)) ?? '';
  const [written = '', address = ''] = line.trim().split(/\s+/);
  const type = written.toLowerCase();
  const template = NAMED_TYPES.get(type);
  if (template && /^\w[\w.+-]*$/.test(address)) return address.replace(/.+/, template);

  // Git also takes `user@host:path`.
  const url = URL.parse(address.replace(/^[\w-]+@([\w.-]+):/, 'ssh://$1/'));
  if (!url || !/^(?:https?|git|ssh|svn):$/.test(url.protocol)) return undefined;
  const place = url.hostname.toLowerCase() + url.pathname;
  const forge = FORGES.find(([pattern]) => pattern.test(place));
  const page = forge ? place.replace(...forge) : `${url.protocol}//${url.host}${url.pathname}${url.search}`;
  const isDownload = ARCHIVE.test(page) || (!forge && DOWNLOAD_TYPES.includes(type));
  return !isDownload && isWebAddress(page) ? page : undefined;
}

export function isWebAddress(text: string): boolean {
  return /^https?:\/\/[!-~]{1,1000}$/.test(text) && URL.canParse(text);
}
