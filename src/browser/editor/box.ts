export interface Warning {
  line: number;
  message: string;
}

/** One way to edit the form's text. Every change fires the textarea's `input` event. */
export interface Box {
  readonly scroller: HTMLElement;
  readonly selection: { from: number; to: number };
  /** Also takes the focus, and scrolls there. */
  select(from: number, to: number): void;
  /** Replaces the selection, in a step that can be undone. */
  insert(text: string): void;
  mark(warnings: Warning[]): void;
  lock(locked: boolean): void;
  destroy(): void;
}
