import { expect, test } from 'vitest';
import { beginSave, openSocket, scratchWiki, stop } from '../support/operator.js';

test('clients that stall hold up nobody, are cut off, and cannot keep the server from stopping', async () => {
  const wiki = await scratchWiki();
  const [staying, leaving] = [await wiki.serve(), await wiki.serve()];
  const silent = await openSocket(staying);
  const stalled = await Promise.all(Array.from({ length: 50 }, () => openSocket(staying)));
  for (const socket of stalled) socket.write('GET / HTTP/1.1\r\nhost: 127.0.0.1\r\nx-slow: ');
  await beginSave(staying, 1_000);
  await beginSave(leaving, 1_000);

  expect((await staying.save('Quick', 'Not held up.')).text('#article')).toBe('Not held up.');
  expect((await stop(leaving)).status).toBe(0);
  for (const socket of [silent, ...stalled]) expect(await socket.ended).toMatch(/^HTTP\/1\.1 408/);
});

test('a save that is cut off stores nothing', async () => {
  const visitor = await (await scratchWiki()).serve();
  const socket = await beginSave(visitor, 1_000);
  socket.end('save=Save&summary=&title=Half&content=The+first+half');
  await socket.ended;
  expect((await visitor.read('Half')).status).toBe(404);
});
