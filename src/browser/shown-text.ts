// An article's page and its source show the same characters, apart from white space and topic lists.
// So a place in the one is found in the other by the characters around it.

/** How many characters on each side describe a place. */
const CONTEXT = 32;
/** How many of them must agree where not all do. */
const LEAST_AGREEMENT = 12;

/** A place between two characters of a shown text. */
export interface Spot {
  before: string;
  after: string;
  /** How many earlier places have the same characters around them. */
  twins: number;
  offset: number;
}

/** Where markup or a node's edge lies at a place: whether the next character is meant, or the previous one. */
export type Side = 'next' | 'previous';

export const withoutSpace = (text: string): string => text.replace(/\s+/g, '');

/** The characters that a reader sees, without white space, and the piece of the original that each comes from. */
export class ShownText<Piece extends { text: string }> {
  readonly text: string;
  protected readonly pieces: Piece[] = [];
  /** Each piece's offset in `text`. */
  readonly #starts: number[] = [];

  constructor(pieces: Iterable<Piece>) {
    let text = '';
    for (const piece of pieces) {
      const shown = withoutSpace(piece.text);
      if (shown === '') continue;
      this.pieces.push(piece);
      this.#starts.push(text.length);
      text += shown;
    }
    this.text = text;
  }

  describe(offset: number): Spot {
    const { text } = this;
    const start = Math.max(0, offset - CONTEXT);
    const around = text.slice(start, offset + CONTEXT);
    let twins = 0;
    for (let at = text.indexOf(around); at < start; at = text.indexOf(around, at + 1)) twins++;
    return { before: text.slice(start, offset), after: text.slice(offset, offset + CONTEXT), twins, offset };
  }

  /** The offset of a spot that another text has described, if this text has anything like it. */
  locate(spot: Spot): number | undefined {
    const around = spot.before + spot.after;
    if (around === '') return undefined;
    let at = this.text.indexOf(around);
    for (let passed = 0; at !== -1 && passed < spot.twins; passed++) at = this.text.indexOf(around, at + 1);
    return at === -1 ? this.#mostLike(spot) : at + spot.before.length;
  }

  /** The place where the most characters agree. Of several, the nearest to the spot's own offset. */
  #mostLike({ before, after, offset }: Spot): number | undefined {
    const { text } = this;
    let best: number | undefined;
    let most = LEAST_AGREEMENT;
    for (let at = 0; at <= text.length; at++) {
      let [back, on] = [0, 0];
      while (back < before.length && text[at - 1 - back] === before[before.length - 1 - back]) back++;
      while (on < after.length && text[at + on] === after[on]) on++;
      // To agree all the way to an end of the text counts in full, however near that is.
      if (back > 0 && back === before.length && back === at) back = CONTEXT;
      if (on > 0 && on === after.length && at + on === text.length) on = CONTEXT;
      if (back + on < most) continue;
      if (best === undefined || back + on > most || Math.abs(at - offset) < Math.abs(best - offset))
        best = at;
      most = back + on;
    }
    return best;
  }

  /** The offset that follows the first `length` characters, white space included, of a piece. */
  protected offsetIn(index: number, length: number): number {
    const piece = this.pieces[index];
    const start = this.#starts[index] ?? this.text.length;
    return start + (piece ? withoutSpace(piece.text.slice(0, length)).length : 0);
  }

  /** The piece that holds the character on this side of an offset, and that character's index in it. */
  protected characterAt(offset: number, side: Side): { piece: Piece; index: number } | undefined {
    const sought = Math.max(0, Math.min(side === 'next' ? offset : offset - 1, this.text.length - 1));
    const found = countWhile(this.#starts, (start) => start <= sought) - 1;
    const piece = this.pieces[found];
    let left = sought - (this.#starts[found] ?? 0);
    for (const { 0: word, index } of piece?.text.matchAll(/\S+/g) ?? []) {
      if (piece && left < word.length) return { piece, index: index + left };
      left -= word.length;
    }
    return undefined;
  }
}

/** How many items at the start pass the test, by binary search. All that pass must come first. */
export function countWhile<Item>(items: Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}
