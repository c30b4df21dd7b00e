/**
 * Returns what sets the element's HTML, replacing only the children between the first and the last that differ.
 * The rest need no new layout, their pictures do not flicker and their folds stay open.
 */
export function patcher(parent: HTMLElement): (html: string) => void {
  let shown: string[] = [];
  return (html) => {
    const template = document.createElement('template');
    template.innerHTML = html;
    const nodes = [...template.content.childNodes];
    const wanted = nodes.map((node) => (node instanceof Element ? node.outerHTML : `"${node.textContent}`));

    const most = Math.min(shown.length, wanted.length);
    let [head, tail] = [0, 0];
    while (head < most && shown[head] === wanted[head]) head++;
    while (head + tail < most && shown.at(-1 - tail) === wanted.at(-1 - tail)) tail++;

    const present = [...parent.childNodes];
    const fresh = document.createDocumentFragment();
    for (const node of nodes.slice(head, nodes.length - tail)) fresh.append(node);
    for (const node of present.slice(head, present.length - tail)) node.remove();
    parent.insertBefore(fresh, present[present.length - tail] ?? null);
    shown = wanted;
  };
}
