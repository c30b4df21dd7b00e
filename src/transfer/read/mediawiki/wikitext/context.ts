import type { Markers } from './markers.js';
import type { Site } from './site.js';
import type { Title } from './titles.js';

/** What the passes over one page share. */
export interface Context {
  site: Site;
  page: Title;
  /** When the revision was saved, which is the date that `{{CURRENTYEAR}}` and the like give. */
  time: Date | undefined;
  markers: Markers;
  categories: Set<string>;
  /** The kind of markup at each place that was not converted. */
  unconverted: string[];
}
