import type { Facts, Part } from '../markup/document.js';
import { render } from '../markup/render.js';
import { type Roots, Urls } from '../urls.js';

/** A stored document as HTML, with the addresses of the served wiki. */
export function renderServed(parts: string, facts: Facts, roots: Roots): string {
  return render(JSON.parse(parts) as Part[], facts, new Urls(roots));
}
