import { describe, expect, test } from 'vitest';
import { png } from '../support/files.js';
import {
  answerQuestion,
  edit,
  eventually,
  faultsOf,
  logIn,
  PHONE,
  press,
  retype,
  save,
  textBox,
  typedText,
  useSite,
} from './site.js';

const site = useSite({
  settings: { CLIKI_CAPTCHA: 'on', CLIKI_UPLOAD_POLICY: 'anyone', CLIKI_UPLOAD_LIMIT: '1' },
  prepare: (wiki) => wiki.addUser('Ada'),
});

let storageState;
let width = 20;
const picture = async (name) => ({ name, type: 'image/png', bytes: [...(await png(++width, 20))] });
const img = (name, alt) => `<img src="site/file/${name}" alt="${alt}">`;
const alert = (page, hasText) => page.getByRole('alert').filter({ hasText }).waitFor();

async function editing(title, text, box = 'rich') {
  const page = await site.open({ storageState });
  if (!storageState) await logIn(page, 'Ada');
  storageState ??= await page.context().storageState();
  await edit(page, title);
  if (box === 'plain') await press(page, 'Plain box');
  await retype(page, text);
  return page;
}

/** Pastes, or drops at a point. */
function transfer(page, files, { text, at } = {}) {
  return textBox(page).evaluate(
    (box, { files, text, at }) => {
      const data = new DataTransfer();
      for (const { name, type, bytes } of files)
        data.items.add(new File([new Uint8Array(bytes)], name, { type }));
      if (text) data.setData('text/plain', text);
      const options = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data, ...at };
      box.dispatchEvent(at ? new DragEvent('drop', options) : new ClipboardEvent('paste', options));
    },
    { files, text, at },
  );
}

async function describeAs(page, text) {
  await page.getByLabel(/Description|Text of the link/).fill(text);
  await page.keyboard.press('Enter');
}

/** Keeps uploads from the server until the returned function is called. */
async function holdUploads(page, act = (route) => route.continue()) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route('**/site/upload*', (route) =>
    route.request().method() === 'POST' ? released.then(() => act(route)) : route.continue(),
  );
  return release;
}

describe.each(['rich', 'plain'])('in the %s box', (box) => {
  test('a pasted screenshot lands where the caret was, and one undo takes it out', async () => {
    const page = await editing(`Shots/${box}`, 'one two', box);
    await page.clock.setFixedTime(new Date(2030, 4, 6, 12));
    for (let i = 0; i < 3; i++) await page.keyboard.press('ArrowLeft');
    const release = await holdUploads(page);
    await transfer(page, [await picture('image.png')]);
    await describeAs(page, 'A "teal" box');
    await page.getByRole('progressbar').waitFor();
    await page.keyboard.type('then ');
    await page.keyboard.press('Home');
    await page.keyboard.type('oo ');
    release();
    const markup = img(`Shots-${box}-2030-05-06.png`, 'A &quot;teal&quot; box');
    await eventually(() => typedText(page)).toBe(`oo one ${markup}then two`);
    await page.keyboard.type('!');
    expect(await typedText(page)).toBe(`oo !one ${markup}then two`);
    await page.keyboard.press('ControlOrMeta+z');
    await page.keyboard.press('ControlOrMeta+z');
    expect(await typedText(page)).toBe('oo one then two');
  });

  test('markup takes no focus from another field, and is an undo step of its own', async () => {
    const page = await editing('Steps', 'a', box);
    const release = await holdUploads(page);
    await transfer(page, [await picture(`step-${box}.png`)]);
    await describeAs(page, '');
    await page.getByLabel('Summary').focus();
    await page.keyboard.type('Add');
    release();
    await eventually(() => typedText(page)).toContain('<img');
    await page.keyboard.type('ed');
    expect(await page.getByLabel('Summary').inputValue()).toBe('Added');
    await textBox(page).press('c');
    await page.keyboard.press('ControlOrMeta+z');
    expect(await typedText(page)).toBe(`a${img(`step-${box}.png`, '')}`);
    await page.keyboard.press('ControlOrMeta+z');
    // A browser has one undo history for all plain fields.
    if (box === 'plain') await page.keyboard.press('ControlOrMeta+z');
    expect(await typedText(page)).toBe('a');
  });

  test('dropped files land in order at the drop, and a taken name gets a free one', async () => {
    const page = await editing('Drops', 'first\nsecond\nthird', box);
    const { x, y } = await textBox(page).boundingBox();
    const files = [await picture(`${box}.png`), await picture(`${box}.png`)];
    await transfer(page, files, { at: { clientX: x + 300, clientY: y + 43 } });
    await describeAs(page, 'One');
    await page.getByRole('heading', { name: '2 of 2' }).waitFor();
    await describeAs(page, 'Two');
    const markup = `${img(`${box}.png`, 'One')}\n${img(`${box}-2.png`, 'Two')}`;
    await eventually(() => typedText(page)).toBe(`first\nsecond${markup}\nthird`);
  });
});

test('copied cells paste as text, but a copied file does not paste as its name', async () => {
  const page = await editing('Cells', '');
  await transfer(page, [await picture('image.png')], { text: '1\t2' });
  await transfer(page, [await picture('plan.png')], { text: '/home/ada/plan.png' });
  expect(await page.getByLabel('File name').inputValue()).toBe('plan.png');
  await page.keyboard.press('Escape');
  expect(await typedText(page)).toBe('1\t2');
  expect((await site.visitor.get('/site/file/plan.png')).status).toBe(404);
});

test('a chosen file becomes a link, and a save waits for it', async () => {
  const page = await editing('Notes', 'See ');
  const release = await holdUploads(page);
  await press(page, 'Picture');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(page, 'Upload')]);
  await chooser.setFiles({ name: 'notes_(old).txt', mimeType: 'text/plain', buffer: Buffer.from('Notes.') });
  await describeAs(page, '');
  await press(page, 'Save');
  await page.getByRole('button', { name: 'Saving after the upload' }).waitFor();
  release();
  await page.locator('#article-title').waitFor();
  const link = page.getByRole('link', { name: 'notes_(old).txt', exact: true });
  expect((await site.visitor.get(await link.getAttribute('href'))).body).toBe('Notes.');
});

test('a cancelled upload leaves the text alone, and stops the save that waits for it', async () => {
  const page = await editing('Cancelled', 'Text.');
  await holdUploads(page);
  await transfer(page, [await picture('slow.png')]);
  await describeAs(page, 'Slow');
  await press(page, 'Save');
  await press(page, 'Cancel the upload of slow.png');
  await alert(page, 'Not saved. An upload did not finish');
  await save(page);
  expect(await site.visitor.source('Cancelled')).toBe('Text.');
});

test('a failure says why and leaves the text alone, and the upload can be tried again', async () => {
  const page = await editing('Failures', 'Text.');
  await transfer(page, [{ name: 'large.png', type: 'image/png', bytes: 1024 * 1024 + 1 }]);
  await alert(page, 'at most 1 MiB');
  await press(page, 'Dismiss');
  await transfer(page, [await picture('belied.jpg')]);
  await describeAs(page, 'Kept');
  await alert(page, 'the file is a PNG picture');

  const page413 = { status: 413, contentType: 'text/html', body: '<h1>Too large</h1>' };
  for (const [act, reason] of [
    [(route) => route.fulfill(page413), 'A proxy in front of the wiki'],
    [(route) => route.fulfill({ ...page413, status: 502 }), 'error 502'],
    [(route) => route.abort(), 'could not be reached.'],
  ]) {
    (await holdUploads(page, act))();
    await press(page, 'Try again');
    await page.getByLabel('File name').fill('mended.png');
    await press(page, 'Upload and insert');
    await alert(page, reason);
  }
  await page.unrouteAll();
  await page.context().clearCookies();
  await press(page, 'Try again');
  await alert(page, 'Your login has ended');
  expect(await typedText(page)).toBe('Text.');

  await page.context().addCookies(storageState.cookies);
  await press(page, 'Try again');
  await press(page, 'Upload and insert');
  await eventually(() => typedText(page)).toBe(`Text.${img('mended.png', 'Kept')}`);
});

test('an anonymous uploader answers a question of its own, and the one for the save still holds', async () => {
  const page = await edit(await site.open(), 'Anonymous');
  await answerQuestion(page);
  await transfer(page, [await picture('asked.png')]);
  await answerQuestion(page, 'dialog');
  expect(await faultsOf(page)).toEqual([]);
  await describeAs(page, 'Asked');
  await save(page);
  expect(await site.visitor.source('Anonymous')).toBe(img('asked.png', 'Asked'));
});

test('the picker reuses a stored file by keyboard, and passes axe', async () => {
  const page = await editing('Picked', '');
  for (const name of ['pick-a.png', 'pick-b.png', 'other.png']) {
    await transfer(page, [await picture(name)]);
    await describeAs(page, '');
    await eventually(() => typedText(page)).toContain(name);
  }
  await retype(page, 'Again: ');
  await press(page, 'Picture');
  await press(page, 'Files');
  await page.keyboard.type('pick-');
  const choices = page.getByRole('group', { name: 'Files' }).locator('.ui-file-name');
  await eventually(() => choices.count()).toBe(2);
  await eventually(() =>
    page
      .locator('dialog img')
      .first()
      .evaluate((each) => each.naturalWidth),
  ).toBeGreaterThan(0);
  expect(await faultsOf(page)).toEqual([]);
  await page.setViewportSize(PHONE.viewport);
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await faultsOf(page)).toEqual([]);

  const second = await choices.last().textContent();
  for (const key of ['ArrowDown', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  await describeAs(page, 'Reused');
  await eventually(() => typedText(page)).toBe(`Again: ${img(second, 'Reused')}`);
});

test('without JavaScript the upload form opens in another tab', async () => {
  const page = await edit(await site.open({ javaScriptEnabled: false }), 'Unscripted');
  await textBox(page).fill('Typed.');
  const opened = page.context().waitForEvent('page');
  await page.getByRole('main').getByRole('link', { name: 'Upload a file' }).click();
  await (await opened).getByRole('heading', { name: 'Upload a file' }).waitFor();
  expect(await typedText(page)).toBe('Typed.');
});
