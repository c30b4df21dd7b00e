import { compile } from '../../src/markup/compile.js';
import { render } from '../../src/markup/render.js';
import { titleKey } from '../../src/markup/title.js';
import { percentEncode } from '../../src/text.js';

export const addresses = {
  article: (title) => `/${percentEncode(title)}`,
  local: (path) => `/${path}`,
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

export const htmlOf = (source, facts = factsOf([])) => render(compile(source).parts, facts, addresses);

/** Without the line breaks that follow blocks. */
export const compactHtmlOf = (source, facts) => htmlOf(source, facts).replace(/>\n(?=<|$)/g, '>');
