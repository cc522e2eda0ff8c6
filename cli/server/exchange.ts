import type { IncomingMessage, ServerResponse } from 'node:http';
import { problem } from '../../lib/http/respond';

/** One request on its way through the server. */
export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  /** Normalised, and without the base path. */
  path: string;
  /** Empty, or such as `/tower`. */
  basePath: string;
}

export function send({ response }: Exchange, status: number, type: string, body: string): void {
  response.writeHead(status, { 'Content-Type': type, 'Cache-Control': 'no-store' }).end(body);
}

export async function sendProblem(exchange: Exchange, error: unknown): Promise<void> {
  const answer = problem(error);
  exchange.response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.text());
}
