// What stands for an MDX component in an article. Its code is not run, so only its text and its usual props count.
import { escapeHtml } from '../../../../markup/escape.js';
import { calloutHeading } from './blocks.js';

/** The props whose values are plain text. */
export type Props = Record<string, string | undefined>;

const SHOWN_PROPS = [
  'title',
  'label',
  'summary',
  'header',
  'heading',
  'name',
  'caption',
  'description',
  'text',
];
const CALLOUTS = /^(?:Admonition|Callout|Aside|Alert|Note|Tip|Info|Warning|Caution|Danger)$/;

/** The Markdown before and after a component's children. */
export function wrapperOf(name: string, props: Props, isBlock: boolean, isEmpty: boolean): [string, string] {
  if (CALLOUTS.test(name)) {
    const kind = props.type ?? (/^(?:Admonition|Callout|Aside)$/.test(name) ? 'note' : name);
    return [`<blockquote>${calloutHeading(kind, escapeHtml(props.title ?? ''))} `, '</blockquote>'];
  }
  const words = SHOWN_PROPS.flatMap((prop) => props[prop] || []).map(escapeHtml);
  const picture = props.src ?? props.img;
  if (picture !== undefined && (/Im(?:age|g)|Figure|Picture/.test(name) || props.alt !== undefined))
    return [`<img src="${escapeHtml(picture)}" alt="${escapeHtml(props.alt ?? '')}"> ${words.join(' ')}`, ''];

  if (name === 'TabItem' && words.length === 0 && props.value) words.push(escapeHtml(props.value));
  const address = props.to ?? props.href ?? props.url ?? props.src;
  const link = address === undefined ? undefined : `<a href="${escapeHtml(address)}">`;
  const [first, ...more] = words;
  // Around a few words, a title is a tooltip.
  if (!isEmpty && ((!isBlock && name !== 'TabItem') || first === undefined))
    return link ? [link, '</a>'] : ['', ''];
  if (link) return [[`${link}${first ?? escapeHtml(address!)}</a>`, ...more].join(' '), ''];
  if (first === undefined) return ['', ''];
  return [isEmpty ? words.join(' ') : [`<b>${first}</b>`, ...more, ''].join(' '), ''];
}
