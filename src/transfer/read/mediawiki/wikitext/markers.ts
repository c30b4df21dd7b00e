// A marker stands in the text for a piece that is finished, so that later passes do not read it as wikitext.

/** What a marker stands for: part of a line, a block, or something that shows nothing. */
export type Flow = 'inline' | 'block' | 'unseen';

export const MARK = '\x7f';
export const BLOCK_MARKER = '\x7fb\\d+\x7f';
export const UNSEEN_MARKER = '\x7fu\\d+\x7f';

/** Finished HTML. */
export class Markers {
  private readonly pieces: string[] = [];

  hold(html: string, flow: Flow = 'inline'): string {
    return `${MARK}${flow[0]}${this.pieces.push(this.restore(html)) - 1}${MARK}`;
  }

  /** A comment for those who edit the article. */
  holdComment(text: string): string {
    return this.hold(`<!--${withoutMarkers(text).replace(/(--!?|^-?)>/g, '$1 >')}-->`, 'unseen');
  }

  restore(text: string): string {
    return text.replace(/\x7f[ibu](\d+)\x7f/g, (_, index: string) => this.pieces[Number(index)] ?? '');
  }
}

/** The marker of an extension tag, which becomes HTML only after all templates are expanded. */
export function tagMarker(index: number): string {
  return `${MARK}t${index}${MARK}`;
}

export function replaceTagMarkers(text: string, replace: (index: number) => string): string {
  return text.replace(/\x7ft(\d+)\x7f/g, (_, index: string) => replace(Number(index)));
}

export function withoutMarkers(text: string): string {
  return text.replace(/\x7f[ibut]\d+\x7f/g, '');
}
