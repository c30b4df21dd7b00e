// The cost of HTTP alone: a bare Fastify server that sends the recorded answers in the given file.
import { readFileSync } from 'node:fs';
import { deserialize } from 'node:v8';
import Fastify from 'fastify';

const answers = deserialize(readFileSync(process.argv[2]));
const app = Fastify();
app.get('/*', (request, reply) => {
  const { headers, body } = answers.get(request.url);
  reply.headers(headers).send(body);
});
await app.listen({ host: '127.0.0.1', port: 0 });
process.send(app.server.address().port);
