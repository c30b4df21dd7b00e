// An edit of one section becomes an edit of the whole article, which is then saved like any other.
import type { Merge } from '../../diff/merge.js';
import { runJob, runJobFor } from '../../jobs/run.js';
import type { Section } from '../../markup/sections.js';
import { Refusal } from '../../refusal.js';
import type { Actor } from '../permissions.js';
import type { Planner } from '../transaction.js';

/** A section's new text, and the article that it was typed for. */
export interface SectionEdit {
  original: string;
  sections: Section[];
  section: Section;
  text: string;
  /** The original with the new text in the section's place. */
  whole: string;
}

const textOf = (source: string, { start, end }: Section): string => source.slice(start, end);

export const lineAt = (source: string, offset: number): number => source.slice(0, offset).split('\n').length;

/** An empty text also takes away the space that followed the section. */
function replaceSection(source: string, { start, end, next }: Section, text: string): string {
  return source.slice(0, start) + text + source.slice(text === '' ? next : end);
}

function sectionsOf({ costly }: Planner, source: string): Promise<Section[]> {
  return costly(['sections', source], () => runJob('findSections', source));
}

export const NO_SUCH_SECTION = 'The article has no such section. Its heading may have been changed.';

export const sectionWithoutArticle = (title: string): Refusal =>
  new Refusal('missing', `There is no article "${title}", and so no such section.`);

export async function readSection(
  actor: Actor,
  source: string,
  id: string,
): Promise<{ heading: string; text: string } | undefined> {
  const section = (await runJobFor(actor, 'findSections', source)).find((each) => each.id === id);
  return section && { heading: section.heading, text: textOf(source, section) };
}

export async function editSection(
  planner: Planner,
  original: string,
  id: string,
  text: string,
): Promise<SectionEdit> {
  const sections = await sectionsOf(planner, original);
  const section = sections.find((each) => each.id === id);
  if (!section) throw new Refusal('missing', NO_SUCH_SECTION);
  const whole = replaceSection(original, section, text);
  if (whole !== '') return { original, sections, section, text, whole };
  throw new Refusal('invalid', 'This section is all that the article has. To remove it, delete the article.');
}

/** For an edit whose base cannot be read: the latest text with the section in its place or at the end, as a clash. */
export async function clashWithLatest(
  planner: Planner,
  latest: string,
  id: string,
  mine: string,
): Promise<Merge> {
  const section = (await sectionsOf(planner, latest)).find((each) => each.id === id);
  const text = section ? replaceSection(latest, section, mine) : `${latest}\n\n${mine}`.trim();
  const line = lineAt(text, section?.start ?? text.length - mine.length);
  return { text, clashes: [{ line, mine, theirs: section ? textOf(latest, section) : '' }] };
}

/**
 * Merges an edit into a section that has moved, which a merge by lines takes for deleted. The section is known
 * by its whole text, or else by its heading, but only where neither version has two that are alike in that.
 * Returns undefined where `byLines`, that merge, is to stand.
 */
export async function mergeMoved(
  planner: Planner,
  { original, sections, section, text }: SectionEdit,
  latest: string,
  byLines: Merge,
): Promise<Merge | undefined> {
  const present = await sectionsOf(planner, latest);
  const counterpart = (mark: (source: string, each: Section) => string): Section | undefined => {
    const sought = mark(original, section);
    const before = sections.filter((each) => mark(original, each) === sought);
    const after = present.filter((each) => mark(latest, each) === sought);
    return before.length === 1 && after.length === 1 ? after[0] : undefined;
  };
  const moved = counterpart(textOf) ?? counterpart((_, each) => each.heading);
  if (!moved) return undefined;

  // The edit is made anew in an article that has the section at its new place.
  const old = textOf(original, section);
  const [base, mine] = [replaceSection(latest, moved, old), replaceSection(latest, moved, text)];
  if (mine === '') return undefined;
  if (base === latest) return { text: mine, clashes: [] };
  const merge = await planner.costly(['merge', base, mine, latest], () =>
    runJob('mergeTexts', base, mine, latest),
  );
  // A section that has stayed may have been split, and its clashes are then better shown by lines.
  const [heading = ''] = old.split('\n', 1);
  const looksDeleted = byLines.clashes.some(
    (clash) => clash.mine.includes(heading) && !clash.theirs.includes(heading),
  );
  return merge.clashes.length === 0 || looksDeleted ? merge : undefined;
}

/** The id of the heading at which the edit stands in the saved source. The edit may have renamed or removed its own. */
export async function headingAfter(
  planner: Planner,
  { section, text, whole }: SectionEdit,
  saved: string,
): Promise<string | undefined> {
  const sections = await sectionsOf(planner, saved);
  let offset = section.start;
  if (!saved.startsWith(whole.slice(0, offset + text.length))) {
    // A merge has shifted the text, so it is sought: whole, or else by its first line.
    const opening = text || whole.slice(offset);
    offset = saved.indexOf(opening);
    if (offset === -1) offset = saved.indexOf(opening.split('\n', 1)[0] ?? '');
    if (opening === '') offset = saved.length;
  }
  return sections.findLast(({ start }) => start <= offset)?.id;
}
