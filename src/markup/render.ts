import { MAX_LISTED, type Addresses, type Facts, type Member, type Part, type Slot } from './document.js';
import { escapeHtml } from './escape.js';

const MAX_LISTED_LENGTH = 8_000_000;

/** Fills the slots. This runs on every uncached read, so it must stay cheap and import no parser. */
export function render(parts: Part[], facts: Facts, addresses: Addresses): string {
  let html = '';
  let listed = 0;
  // The facts end where the limit does, so after one cut list an empty one need not be empty.
  let cut = false;
  for (const part of parts) {
    if (typeof part === 'string') html += part;
    else if (part[0] !== 'list') html += fill(part, facts, addresses);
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
      html += list(items) + (cut ? cutNote(part[2], addresses) : '');
    }
  }
  return html;
}

function fill(slot: Exclude<Slot, { 0: 'list' }>, facts: Facts, addresses: Addresses): string {
  if (slot[0] === 'clhs') return link(addresses.hyperspec(slot[1]), 'hyperspec', slot[2]);
  if (slot[0] === 'local') {
    const address = addresses.local(slot[2]);
    return address === undefined ? '' : ` ${slot[1]}="${escapeHtml(address)}"`;
  }
  const [kind, key, typed, label = escapeHtml(typed)] = slot;
  const stored = facts.titles.get(key);
  if (stored === undefined) return link(addresses.article(typed, false), 'new', label);
  return link(addresses.article(stored, true), kind === 'link' ? 'internal' : 'category', label);
}

function link(address: string | undefined, className: string, label: string): string {
  if (address === undefined) return `<span class="new">${label}</span>`;
  return `<a href="${escapeHtml(address)}" class="${className}">${label}</a>`;
}

function item({ title, summary }: Member, facts: Facts, addresses: Addresses): string {
  const name = link(addresses.article(title, true), 'internal', escapeHtml(title));
  return `<li>${name}${summary.length > 0 ? ` - ${render(summary, facts, addresses)}` : ''}</li>\n`;
}

function list(items: string): string {
  return items && `<ul>\n${items}</ul>\n`;
}

// Not a paragraph: an author may have put the form directly inside a list.
function cutNote(title: string, addresses: Addresses): string {
  const address = addresses.topic(title);
  const more = address === undefined ? '' : ` <a href="${escapeHtml(address)}">See all.</a>`;
  return `<div class="list-cut">This list is cut short.${more}</div>\n`;
}
