import { defaultTreeAdapter } from 'parse5';
import {
  attribute,
  type Element,
  elements,
  isElement,
  type Parent,
  setAttribute,
} from '../to-markup/tree.js';
import { CELL_MARKS } from './blocks.js';

/** Turns the marks that `regularize` left in cells into headers and spans. */
export function mergeCells(root: Parent): void {
  for (const table of elements(root).filter(({ tagName }) => tagName === 'table')) {
    let above: Element[] = [];
    for (const row of elements(table).filter(({ tagName }) => tagName === 'tr')) {
      setAttribute(row, 'class', undefined);
      above = mergeRow(row, above);
    }
  }
}

/** Returns the cell that covers each column. */
function mergeRow(row: Element, above: Element[]): Element[] {
  const covering: Element[] = [];
  for (const [column, cell] of row.childNodes.filter(isElement).entries()) {
    const first = cell.childNodes[0];
    const mark = first && isElement(first) && first.tagName === 'wbr' ? attribute(first, 'class') : undefined;
    const into =
      mark === CELL_MARKS.joinsLeft
        ? covering.at(-1)
        : mark === CELL_MARKS.joinsAbove
          ? above[column]
          : undefined;
    if (mark === CELL_MARKS.header) cell.tagName = cell.nodeName = 'th';
    if (into) {
      defaultTreeAdapter.detachNode(cell);
      if (mark === CELL_MARKS.joinsLeft && into.parentNode === row) widen(into, 'colspan');
      if (mark === CELL_MARKS.joinsAbove && into !== covering.at(-1)) widen(into, 'rowspan');
    }
    covering.push(into ?? cell);
  }
  return covering;
}

function widen(cell: Element, span: 'colspan' | 'rowspan'): void {
  setAttribute(cell, span, String(Number(attribute(cell, span) ?? 1) + 1));
}
