import { readFileSync } from 'node:fs';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { packageRoot } from '../../lib/installation';

/** The Next application: the pages, and the routes under /api. */
export interface Dashboard {
  /** Chosen when it was built. */
  basePath: string;
  isDevelopment: boolean;
  handle(request: IncomingMessage, response: ServerResponse): Promise<void>;
}

export async function startDashboard(httpServer: Server, isDevelopment: boolean): Promise<Dashboard> {
  Object.assign(process.env, {
    NODE_ENV: isDevelopment ? 'development' : 'production',
    NEXT_TELEMETRY_DISABLED: '1',
  });
  const { default: next } = await import('next');
  const app = next({ dev: isDevelopment, dir: packageRoot(), httpServer });
  await app.prepare();
  const manifest = isDevelopment
    ? '{}'
    : readFileSync(join(packageRoot(), '.next', 'routes-manifest.json'), 'utf8');
  const { basePath = '' } = JSON.parse(manifest) as { basePath?: string };
  return { basePath, isDevelopment, handle: app.getRequestHandler() };
}
