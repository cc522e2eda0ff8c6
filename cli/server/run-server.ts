import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { z } from 'zod';
import { CodedError, errorCode, errorMessage } from '../../lib/errors';
import { setServed } from '../../lib/http/served-tower';
import { Follower } from '../../lib/ingest/follower';
import { packageRoot } from '../../lib/installation';
import { openTower, type OpenOptions } from '../../lib/open-tower';
import { parseInput } from '../../lib/shapes/parse-input';
import { wholeNumber } from '../../lib/shapes/queries';
import type { Tower } from '../../lib/tower';
import type { Flags } from '../define';
import { progressReporter } from '../output/progress';
import { note, print } from '../output/text';

const listenShape = z.object({ port: wholeNumber(0, 65_535, 3000), host: z.string().min(1) });

/** OpenLineage clients give up on an answer after five seconds. */
const PATIENCE_MS = 4000;
/** A small portfolio is whole on the first page; a large one shows its progress instead. */
const FIRST_SCAN_WAIT_MS = 10_000;
const DRAIN_MS = 10_000;

/** Serves until SIGINT or SIGTERM, and then lets the requests under way finish. */
export async function runServer(
  flags: Flags,
  options: OpenOptions,
  afterFirstScan?: (tower: Tower) => Promise<void>,
): Promise<void> {
  const { port, host } = parseInput(listenShape, flags);
  const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  const tower = await openTower({
    ...options,
    patienceMs: PATIENCE_MS,
    keepsLastGood: true,
    onProgress: progressReporter(),
  });
  const follower = new Follower(tower, note);
  setServed({ tower, catchUp: () => follower.catchUp() });

  const server = createServer();
  const [handle] = await Promise.all([startNext(server, options), follower.start(FIRST_SCAN_WAIT_MS)]);
  await afterFirstScan?.(tower);
  server.on('request', handle);
  await listen(server, port, host);
  print(
    `busmatrix is serving http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
  );

  await stopped;
  const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  follower.stop();
  await new Promise((resolve) => server.close(resolve));
  clearTimeout(deadline);
  clearInterval(sweep);
  await tower.store.close();
}

async function startNext(httpServer: Server, { environment }: OpenOptions): Promise<RequestListener> {
  const dev = Boolean(environment.BUSMATRIX_DEV);
  Object.assign(process.env, { NODE_ENV: dev ? 'development' : 'production', NEXT_TELEMETRY_DISABLED: '1' });
  const { default: next } = await import('next');
  const app = next({ dev, dir: packageRoot(), httpServer });
  await app.prepare();
  const handle = app.getRequestHandler();
  return (request, response) => {
    // Next would redirect these, and a client that follows a redirect may turn its POST into a GET.
    request.url = request.url?.replace(/^[^?]*/, (path) =>
      path.replace(/[/\\]+/g, '/').replace(/(?<=.)\/$/, ''),
    );
    void handle(request, response);
  };
}

async function listen(server: Server, port: number, host: string): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const why =
      errorCode(error) === 'EADDRINUSE' ? 'it is in use; choose another with --port' : errorMessage(error);
    throw new CodedError('bad-request', `Cannot listen on port ${port} of ${host}: ${why}`);
  }
}
