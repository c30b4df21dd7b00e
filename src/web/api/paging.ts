// Every list is `{ items, next }`, and takes `limit` and `after`.
import type { Placed, Position, Span } from '../../wiki/reading/lists.js';
import { badMarks, decodeMarks, encodeMarks } from '../views/page-place.js';
import { arrayOf, integer, object, type Schema, text, textOrNull } from './schemas.js';

export const PAGING = {
  limit: { ...integer('The most items to give.'), minimum: 1, maximum: 1_000, default: 100 },
  after: text('The `next` of the answer before. Without it, the list starts at its beginning.'),
} as const;
export const PAGE_QUERY = object(PAGING, { optional: ['limit', 'after'] });

const NEXT = textOrNull('What to send as `after` for more items. It is null at the end.');

export function listOf<const Item extends Schema>(
  item: Item,
  order: string,
): ReturnType<typeof object<{ items: ReturnType<typeof arrayOf<Item>>; next: typeof NEXT }>> {
  return object({ items: arrayOf(item, order), next: NEXT });
}

export function cursorOf(position: Position): string {
  return encodeMarks([position]);
}

export function positionOf(cursor: string | undefined): Position | undefined {
  if (!cursor) return undefined;
  const [position] = decodeMarks(cursor) ?? [];
  if (typeof position !== 'object') throw badMarks('after');
  return position;
}

export async function pageOf<Row, Item>(
  { limit, after }: { limit: number; after?: string },
  find: (span: Span) => Promise<Placed<Row>[]>,
  toItem: (row: Row) => Item,
): Promise<{ items: Item[]; next: string | null }> {
  const rows = await find({ offset: 0, limit: limit + 1, after: positionOf(after) });
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { items: rows.slice(0, limit).map(toItem), next: last ? cursorOf(last.position) : null };
}
