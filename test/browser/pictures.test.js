import { beforeAll, expect, test } from 'vitest';
import { picture } from '../support/files.js';
import { account, signIn } from '../support/site.js';
import { PHONE, useSite } from './site.js';

const site = useSite({
  prepare: (wiki) =>
    wiki.load([account('Ada'), { title: 'Photo', content: '<img src="site/file/photo.jpg" alt="A photo">' }]),
});
beforeAll(async () => {
  const member = await signIn(site.visitor, 'Ada');
  await member.upload('photo.jpg', await picture(4000, 3000).jpeg().toBuffer());
});

test.each([
  ['a phone', { ...PHONE, deviceScaleFactor: 3 }, '1200'],
  ['a desktop', {}, '800'],
])('%s fetches one smaller copy of a photo, and a click opens the whole', async (_, device, width) => {
  const page = await site.open(device);
  const fetched = [];
  page.on('request', (request) => {
    if (request.url().includes('/site/file/')) fetched.push(new URL(request.url()).searchParams.get('w'));
  });
  await page.goto('/Photo');
  const photo = page.getByRole('img', { name: 'A photo' });
  await photo.evaluate((element) => element.decode());
  expect(fetched).toEqual([width]);
  const box = await photo.boundingBox();
  expect(box.width / box.height).toBeCloseTo(4 / 3);
  expect(box.width).toBeLessThanOrEqual(704);
  await photo.click();
  await page.waitForURL(/photo\.jpg\?v=\w+$/);
});
