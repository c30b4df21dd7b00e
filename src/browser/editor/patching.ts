// Brings the preview up to date, and parses no more of its HTML than has changed.

/** The elements that have no end tag in HTML. */
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

/**
 * Returns a setter for the element's HTML that replaces only the run of blocks that differ.
 * The rest need no new layout, their pictures do not flicker and their folds stay open.
 */
export function patcher(parent: HTMLElement): (html: string) => void {
  let shown: { html: string; nodes: ChildNode[] }[] = [];
  return (html) => {
    const wanted = blocksOf(html);
    const most = Math.min(shown.length, wanted.length);
    let [head, tail] = [0, 0];
    while (head < most && shown[head]?.html === wanted[head]) head++;
    while (head + tail < most && shown.at(-1 - tail)?.html === wanted.at(-1 - tail)) tail++;

    const template = document.createElement('template');
    const fragment = document.createDocumentFragment();
    const fresh = wanted.slice(head, wanted.length - tail).map((block) => {
      template.innerHTML = block;
      const nodes = [...template.content.childNodes];
      fragment.append(template.content);
      return { html: block, nodes };
    });
    const after = shown.slice(shown.length - tail);
    for (const node of shown.slice(head, shown.length - tail).flatMap(({ nodes }) => nodes)) node.remove();
    parent.insertBefore(fragment, after[0]?.nodes[0] ?? null);
    shown = [...shown.slice(0, head), ...fresh, ...after];
  };
}

/** Cuts the server's HTML, where every element is closed and every other `<` escaped, before its outermost elements. */
function blocksOf(html: string): string[] {
  const blocks: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 1: slash, 2: name = '', index } of html.matchAll(/<(\/?)([a-z\d]+)/g)) {
    if (!slash && depth === 0 && index > start) blocks.push(html.slice(start, (start = index)));
    if (!VOID.test(name)) depth += slash ? -1 : 1;
  }
  return start < html.length ? [...blocks, html.slice(start)] : blocks;
}
