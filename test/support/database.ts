import type { Environment } from '@/lib/environment';

/** The settings that give a test a store of its own. */
export async function testEnvironment(): Promise<Partial<Environment>> {
  return {};
}
