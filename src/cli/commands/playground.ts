import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { defineCommand, usageError } from '../command.js';
import { readWhole } from '../files/read.js';
import { onFile, type Status, YES } from '../report.js';
import { errorCode, print } from '../stdio.js';

const HOST = '127.0.0.1';
const USUAL_PORT = 7532;
const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
};

export default defineCommand({
  name: 'playground',
  operands: '',
  about: `Serves the playground to this machine, and prints its address. All the work is done in the browser: the server
    hands out the page and nothing else. Ctrl-C ends it.`,
  examples: ['pleach playground', 'pleach playground --port 8080'],
  options: { port: { value: 'N', short: 'p', about: `the port, or 0 for any (default: ${USUAL_PORT} if it is free)` } },
  async run({ port }): Promise<Status> {
    if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65536))
      throw usageError(`--port needs a number from 0 to 65535, not \`${port}\``);
    const folder = join(import.meta.dirname, '../playground');
    // No request names a file on disk: it can only pick one of these.
    const names = onFile(folder, 'read', () => readdirSync(folder));
    const files = new Map(names.map((name) => [`/${name}`, readWhole(join(folder, name))]));
    const server = createServer(({ url = '' }, response) => {
      const path = url.replace(/\?.*/, '').replace(/^\/$/, '/index.html');
      const content = files.get(path);
      const type = (content && TYPES[extname(path)]) ?? 'text/plain';
      response
        .writeHead(content ? 200 : 404, { 'content-type': `${type}; charset=utf-8` })
        .end(content ?? 'not found\n');
    });
    const listen = (number: number): Promise<unknown> => once(server.listen(number, HOST), 'listening');
    try {
      await (port === undefined ? listen(USUAL_PORT).catch(() => listen(0)) : listen(Number(port)));
    } catch (error) {
      const reason = errorCode(error) === 'EADDRINUSE' ? 'it is in use' : (error as Error).message;
      throw usageError(`cannot serve on port ${port ?? 0}: ${reason}`, '--port 0 takes any that is free');
    }
    print(`The playground is at http://${HOST}:${(server.address() as AddressInfo).port}/\n`);
    return YES;
  },
});
