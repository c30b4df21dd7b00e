/** Makes wide code and tables stops for the Tab key, which Safari does not. Returns what ends the watching. */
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
