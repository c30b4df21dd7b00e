import { directionOf, hasRightToLeft } from './direction.js';
import { MAX_LISTED, type Addresses, type Facts, type Member, type Part, type Slot } from './document.js';
import { escapeHtml, escapeText } from './escape.js';
import { QUICKLOAD_CLASS, quickloadForm } from './library-names.js';
import { renderFileLink, renderPicture } from './render-files.js';
import { findAnchor } from './section-links.js';

const MAX_LISTED_LENGTH = 8_000_000;

/**
 * Fills the slots. This runs on every uncached read, so it must stay cheap and import no parser.
 * `home` is the address of the parts' own article, where they are shown on another's page.
 */
export function render(parts: Part[], facts: Facts, addresses: Addresses, home = ''): string {
  let html = '';
  let listed = 0;
  // `facts.members` stops at the limit, so after one cut list an empty list may be cut too.
  let cut = false;
  for (const part of parts) {
    if (typeof part === 'string') html += part;
    else if (part[0] === 'section') html += renderSectionLink(part, facts, addresses, home);
    else if (part[0] !== 'list') html += renderSlot(part, facts, addresses);
    else {
      const members = facts.members.get(part[1]) ?? [];
      let items = '';
      let shown = 0;
      for (const member of members) {
        if (listed + shown >= MAX_LISTED || html.length + items.length > MAX_LISTED_LENGTH) break;
        items += item(member, facts, addresses);
        shown++;
      }
      listed += shown;
      cut ||= shown < members.length;
      html +=
        (items && `<ul class="ui-members">\n${items}</ul>\n`) + (cut ? cutNote(part[2], addresses) : '');
    }
  }
  return html;
}

function renderSlot(
  slot: Exclude<Slot, { 0: 'list' | 'section' }>,
  facts: Facts,
  addresses: Addresses,
): string {
  if (slot[0] === 'clhs') return link(addresses.hyperspec(slot[1]), 'hyperspec', slot[2]);
  if (slot[0] === 'file') return renderFileLink(slot, facts, addresses);
  if (slot[0] === 'picture') return renderPicture(slot, facts, addresses);
  if (slot[0] === 'library') {
    const form = quickloadForm(facts.systems?.get(slot[1]) ?? slot[1]);
    return `<code class="${QUICKLOAD_CLASS}">${escapeText(form)}</code>`;
  }
  if (slot[0] === 'local') {
    const address = addresses.local(slot[2]);
    return address === undefined ? '' : ` ${slot[1]}="${escapeHtml(address)}"`;
  }
  const [kind, key, typed, label = escapeHtml(typed)] = slot;
  const stored = facts.titles.get(key);
  if (stored === undefined) return link(addresses.article(typed, false), 'new', label);
  return link(addresses.article(stored, true), kind === 'link' ? 'internal' : 'category', label);
}

function renderSectionLink(
  [, wholeKey, label, { key, title, name }, id]: Extract<Slot, { 0: 'section' }>,
  facts: Facts,
  addresses: Addresses,
  home: string,
): string {
  const whole = facts.titles.get(wholeKey);
  if (whole !== undefined) return link(addresses.article(whole, true), 'internal', label);
  if (key === '') return link(`${home}#${encodeURIComponent(id)}`, 'internal', label);
  const stored = facts.titles.get(key);
  if (stored === undefined) return link(addresses.article(title, false), 'new', label);
  const anchor = findAnchor(facts.anchors?.get(key), name) ?? id;
  return link(addresses.article(stored, true)?.concat('#', encodeURIComponent(anchor)), 'internal', label);
}

function link(address: string | undefined, className: string, label: string): string {
  if (address === undefined) return `<span class="new">${label}</span>`;
  return `<a href="${escapeHtml(address)}" class="${className}">${label}</a>`;
}

function item({ title, summary }: Member, facts: Facts, addresses: Addresses): string {
  const address = addresses.article(title, true);
  const name = link(address, 'internal', escapeHtml(title));
  const text = render(summary, facts, addresses, address);
  if (!hasRightToLeft(title) && !hasRightToLeft(text)) return `<li>${name}${text && ` - ${text}`}</li>\n`;
  const dir = directionOf(title) === 'rtl' ? ' dir="rtl"' : '';
  return `<li${dir}>${name}${text && ` - <span dir="auto">${text}</span>`}</li>\n`;
}

// Not a paragraph: an author may have put the `/()` directly inside a list.
function cutNote(title: string, addresses: Addresses): string {
  const address = addresses.topic(title);
  const more = address === undefined ? '' : ` <a href="${escapeHtml(address)}">See all.</a>`;
  return `<div class="list-cut">This list is cut short.${more}</div>\n`;
}
