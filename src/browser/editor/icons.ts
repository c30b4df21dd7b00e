/** The toolbar's icons: each is one stroked path on a grid of 20 by 20. */
const PATHS = {
  bold: 'M6 4h4.5a2.8 2.8 0 0 1 0 5.6H6h5.3a3.2 3.2 0 0 1 0 6.4H6zM7 4v12',
  italic: 'M8 4h7M5 16h7M11.5 4l-3 12',
  heading: 'M5 4v12M15 4v12M5 10h10',
  list: 'M8 5h9M8 10h9M8 15h9M3.5 5h.5M3.5 10h.5M3.5 15h.5',
  numbers: 'M9 5h8M9 10h8M9 15h8M3 4l1.5-1v5M3 12.5c1-1.5 3.5-.5 2.3 1.2L3 16.5h3',
  quotation: 'M8 10H4V5h4v6q0 3-3 4M16 10h-4V5h4v6q0 3-3 4',
  table: 'M3 4h14v12H3zM3 8h14M3 12h14M10 4v12',
  link: 'M8 6H6a4 4 0 0 0 0 8h2M12 6h2a4 4 0 0 1 0 8h-2M7 10h6',
  topic: 'M3 3h7l7 7-7 7-7-7zM7 7h.1',
  book: 'M10 5Q7 3 3 4v11q4-1 7 1 3-2 7-1V4q-4-1-7 1v11',
  code: 'M7 6l-4 4 4 4M13 6l4 4-4 4',
  lisp: 'M4 3q-4 7 0 14M16 3q4 7 0 14M8 5q1.5 0 2 3l3 7M10 9l-3 6',
  find: 'M3 8.5a5.5 5.5 0 1 0 11 0 5.5 5.5 0 1 0-11 0M12.5 12.5L17 17',
  picture: 'M3 4h14v12H3zM3 14l4-5 4 5 2-2 4 3M13 7.5h.1',
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGElement {
  const namespace = 'http://www.w3.org/2000/svg';
  const svg = document.createElementNS(namespace, 'svg');
  svg.setAttribute('viewBox', '0 0 20 20');
  svg.setAttribute('aria-hidden', 'true');
  svg.appendChild(document.createElementNS(namespace, 'path')).setAttribute('d', PATHS[name]);
  return svg;
}
