import { element } from '../dom.js';

const dayOf = (date: Date): string =>
  `${date.getDate()} ${date.toDateString().slice(4, 7)} ${date.getFullYear()}`;

/** Shows the wiki's times in the reader's zone, with the UTC as a tooltip. */
export function localizeTimes(): void {
  for (const time of document.querySelectorAll<HTMLTimeElement>(
    'time[datetime$=Z]:not(#article *, .ui-own *)',
  )) {
    const date = new Date(time.dateTime);
    const day = time.textContent.includes(',') ? `${dayOf(date)}, ` : '';
    time.title = date.toUTCString();
    time.textContent = day + date.toTimeString().slice(0, 5);
  }
  regroupDays();
}

/** The reader's days begin at other moments, so recent changes is divided anew. */
function regroupDays(): void {
  const former = [...document.querySelectorAll('.ui-day, .ui-of-day')];
  let [day, list]: [string?, HTMLElement?] = [];
  for (const row of document.querySelectorAll('.ui-of-day > li')) {
    const rowDay = dayOf(new Date(row.querySelector('time')?.dateTime ?? ''));
    if (rowDay !== day) {
      [day, list] = [rowDay, element('ul', { class: 'ui-changes ui-of-day' })];
      former[0]?.before(element('h2', { class: 'ui-day' }, day), list);
    }
    list?.append(row);
  }
  for (const node of former) node.remove();
}
