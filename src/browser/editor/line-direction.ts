import type { Extension } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  Direction,
  EditorView,
  ViewPlugin,
  type ViewUpdate,
} from '@codemirror/view';

const AUTOMATIC = Decoration.line({ attributes: { dir: 'auto' } });
/** `dir="auto"` passes over an element with a `dir` of its own, so a tag's name does not decide for its line. */
const ISOLATED = Decoration.mark({ attributes: { dir: 'ltr' }, bidiIsolate: Direction.LTR });
const TAG = /<\/?[a-z][^<>]*>/gi;
/** No script before Hebrew runs from right to left. */
const FROM_HEBREW_ON = /[\u0590-\uffff]/;

function decorateLines({ state, viewportLineBlocks, visibleRanges }: EditorView): DecorationSet {
  const ranges = viewportLineBlocks.map(({ from }) => AUTOMATIC.range(from));
  for (const { from, to } of visibleRanges) {
    let start = from;
    for (const line of state.sliceDoc(from, to).split('\n')) {
      for (const { 0: tag, index } of FROM_HEBREW_ON.test(line) ? line.matchAll(TAG) : []) {
        ranges.push(ISOLATED.range(start + index, start + index + tag.length));
      }
      start += line.length + 1;
    }
  }
  return Decoration.set(ranges, true);
}

class LineDirections {
  decorations: DecorationSet;

  constructor(view: EditorView) {
    this.decorations = decorateLines(view);
  }

  update({ docChanged, viewportChanged, view }: ViewUpdate): void {
    if (docChanged || viewportChanged) this.decorations = decorateLines(view);
  }
}

const plugin = ViewPlugin.fromClass(LineDirections);
const decorationsOf = (view: EditorView): DecorationSet =>
  view.plugin(plugin)?.decorations ?? Decoration.none;

/** Each line runs in the direction of its first letter outside tags, and the cursor moves accordingly. */
export const lineDirection: Extension = [
  plugin,
  EditorView.perLineTextDirection.of(true),
  EditorView.outerDecorations.of(decorationsOf),
  EditorView.bidiIsolatedRanges.of(decorationsOf),
];
