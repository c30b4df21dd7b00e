export interface Range {
  from: number;
  to: number;
}

/** The range of an earlier text that `length` characters have replaced. */
interface Change extends Range {
  length: number;
}

/** Ranges that keep their place in the text while it is edited, in either box. */
export class Places {
  readonly #held = new Set<Range>();
  #text = '';

  get isEmpty(): boolean {
    return this.#held.size === 0;
  }

  hold({ from, to }: Range, text: string): Range {
    const place = { from, to };
    this.#held.add(place);
    this.#text = text;
    return place;
  }

  release(place: Range): void {
    this.#held.delete(place);
  }

  /** Follows an edit. What is typed right at a place goes after it. */
  follow(text: string, caret: number): void {
    if (text !== this.#text) this.#move(changeBetween(this.#text, text, caret), false);
    this.#text = text;
  }

  /** Follows an insertion that is about to be made. The places at it go after it, so files stay in order. */
  fill({ from, to }: Range, inserted: string): void {
    this.#move({ from, to, length: inserted.length }, true);
    this.#text = this.#text.slice(0, from) + inserted + this.#text.slice(to);
  }

  #move(change: Change, pushes: boolean): void {
    for (const place of this.#held) {
      const from = pushes || place.from > change.from ? positionAfter(change, place.from) : place.from;
      // A range that has been edited shrinks to a point, lest new text be replaced.
      const isEdited = change.from <= place.to && change.to >= place.from;
      Object.assign(place, { from, to: isEdited ? from : from + place.to - place.from });
    }
  }
}

/** Where a position is after a change. One at or in the change goes to its end. */
export function positionAfter({ from, to, length }: Change, position: number): number {
  return position < from ? position : Math.max(position, to) - (to - from) + length;
}

/** An edit ends at the caret, which tells which letter of "aaa" is the new one. */
function changeBetween(before: string, after: string, caret: number): Change {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  const growTail = (limit: number): void => {
    while (tail < limit && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  };
  growTail(Math.min(most, after.length - caret));
  while (head + tail < most && before[head] === after[head]) head++;
  growTail(most - head);
  return { from: head, to: before.length - tail, length: after.length - tail - head };
}
