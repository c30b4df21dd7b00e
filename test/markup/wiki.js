import { compile } from '../../src/markup/compile.js';
import { render } from '../../src/markup/render.js';
import { titleKey } from '../../src/markup/title.js';
import { percentEncode } from '../../src/text.js';
import { Urls } from '../../src/urls.js';

const urls = new Urls({ basePath: '' });

export const addresses = {
  article: (title) => `/${percentEncode(title)}`,
  local: (path) => `/${path}`,
  file: (...file) => urls.file(...file),
  upload: (title) => urls.upload(title),
  hyperspec: (page) => `https://clhs.example/HyperSpec/${page}`,
  topic: (title) => `/site/backlinks?article=${percentEncode(title)}`,
};

/** The facts of a wiki in which these revisions were saved, in order. */
export function factsOf(revisions) {
  const latest = new Map(revisions.map((revision) => [titleKey(revision.title), revision]));
  const facts = { titles: new Map(), members: new Map() };
  for (const key of [...latest.keys()].sort()) {
    const { title, content } = latest.get(key);
    if (content === '') continue;
    facts.titles.set(key, title);
    const { topics, summary } = compile(content);
    for (const topic of topics) {
      facts.members.set(topic.key, [
        ...(facts.members.get(topic.key) ?? []),
        { title, summary: summary.parts },
      ]);
    }
  }
  return facts;
}

/** The facts of the files that a source uses, in a wiki that holds these contents under their names. */
export function filesFor(source, contents) {
  const stored = ({ key, title }) => {
    const content = contents[key.slice('site/file/'.length)];
    return [key, content ? { title, content: { digest: '0123456789abcdef'.repeat(4), ...content } } : null];
  };
  return new Map(compile(source).files.map(stored));
}

export const htmlOf = (source, facts = factsOf([])) => render(compile(source).parts, facts, addresses);

/** Without the line breaks that follow blocks. */
export const compactHtmlOf = (source, facts) => htmlOf(source, facts).replace(/>\n(?=<|$)/g, '>');
