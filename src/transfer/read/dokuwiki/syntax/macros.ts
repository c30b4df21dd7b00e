// The plugins that are written `{{name>…}}` or `~~NAME~~`.
import { escapeHtml } from '../../../../markup/escape.js';
import { percentEncode } from '../../../../text.js';
import { sectionId } from '../ids.js';
import { anchor, linkHtml, MARKS, mediaHtml, type PageContext, splitAt } from './links.js';

const PLUGIN = /^\s*([a-z][\w-]*)(?: [^>|]*)?>(.*)/is;
const ANCHOR = /^anchor:([^:|]+)(?::(.*))?$/s;
const VIDEO_SITES = new Map([
  ['youtube', 'https://www.youtube.com/watch?v='],
  ['vimeo', 'https://vimeo.com/'],
  ['dailymotion', 'https://www.dailymotion.com/video/'],
]);
/** These set how DokuWiki shows a page, and have no text. */
const SWITCHES =
  /^(?:NO[A-Z]+|(?:INLINE|CLOSE)?TOC|CL(?:EARFLOAT)?|META|ODT|PDF|SLIDESHOW|DISCUSSION|DISQUS|LINKBACK|PAGEBREAK)$/;

/** Converts the inside of `{{…}}`, which is a file unless a plugin claims it. */
export function bracesHtml(inner: string, page: PageContext): string {
  const [, place, label = ''] = ANCHOR.exec(inner) ?? [];
  if (place) return anchor('name', sectionId(place), '') + escapeHtml(label);
  const [, name, rest = ''] = PLUGIN.exec(inner) ?? [];
  if (!name) return inner.includes('\n') ? escapeHtml(`{{${inner}}}`) : mediaHtml(inner, page);

  const [argument, caption] = splitAt(rest, '|');
  const [target = ''] = argument.split(/[?&]/, 1);
  if (name === 'tag')
    return tagsOf(argument)
      .map((tag) => anchor(MARKS.topic, tag, escapeHtml(tag)))
      .join(' ');
  if (name === 'topic') {
    const tags = tagsOf(argument.replace(/&.*/s, '').replace(/^.*\?/s, ''));
    if (tags.length === 1) return anchor(MARKS.members, tags[0]!, escapeHtml(tags[0]!));
  }
  const site = VIDEO_SITES.get(name);
  if (site) {
    const address = site + percentEncode(target.replace(/^(?:small|medium|large):/, ''));
    return anchor('href', address, escapeHtml(caption || address));
  }

  page.unconverted(`the plugin {{${name}>…}}`);
  if (name === 'page' || name === 'section') return `See ${linkHtml(`${target}|${target}`, page)}.`;
  const address = /https?:\/\/\S+/.exec(argument)?.[0];
  if (address && /^(?:rss|url|iframe)$/.test(name))
    return anchor('href', address, escapeHtml(caption || address));
  return escapeHtml(`{{${inner}}}`);
}

/** Tags are parted by spaces. One that has spaces is quoted, or has underscores for them. */
function tagsOf(list: string): string[] {
  return (list.match(/"[^"]+"|[^\s",]+/g) ?? []).map((tag) => tag.replaceAll('"', '').replaceAll('_', ' '));
}

/** Converts `~~NAME:argument~~`. Gives undefined for one that stays as text. */
export function macroHtml(name: string, argument: string, page: PageContext): string | undefined {
  if (name === 'REDIRECT' || name === 'GOTO') {
    const target = argument.replace(/\?\d+$/, '');
    return `See ${linkHtml(`${target}|${target}`, page)}.`;
  }
  if (SWITCHES.test(name)) return '';
  page.unconverted(`the macro ~~${name}~~`);
  return undefined;
}
