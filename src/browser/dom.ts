/** A new element with these attributes and children. A string becomes text, never markup. */
export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const node = document.createElement(name);
  for (const [attribute, value] of Object.entries(attributes)) node.setAttribute(attribute, value);
  node.append(...children);
  return node;
}

/** A button that does not submit its form. */
export function button(
  label: string,
  attributes: Record<string, string>,
  act: () => void,
): HTMLButtonElement {
  const node = element('button', { type: 'button', ...attributes }, label);
  node.addEventListener('click', act);
  return node;
}

/** The pressed key's sign or Latin capital. A keyboard without Latin letters goes by the key's place. */
export function letterOf({ key, code }: KeyboardEvent): string {
  return /^[ -~]$/.test(key) ? key.toUpperCase() : code.replace('Key', '');
}

/** Makes wide code and tables Tab stops, which Safari does not. Returns a function that stops watching. */
export function watchScrollers(article: HTMLElement): () => void {
  const observer = new ResizeObserver((entries) => {
    const widths = entries.map(({ target }) => ({ target, wide: target.scrollWidth > target.clientWidth }));
    for (const { target, wide } of widths) {
      if (wide) target.setAttribute('tabindex', '0');
      else target.removeAttribute('tabindex');
    }
  });
  for (const box of [article, ...article.querySelectorAll('pre, table, div.example')]) observer.observe(box);
  return () => observer.disconnect();
}

/** Runs `act` at once, or as soon as no dialog is open. Behind one, the page can take no focus. */
export async function outsideDialogs(act: () => void): Promise<void> {
  for (let open; (open = document.querySelector('dialog[open]'));)
    await new Promise((resolve) => open.addEventListener('close', resolve));
  act();
}
