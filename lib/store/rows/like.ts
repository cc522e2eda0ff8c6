import { sql, type Column, type SQL } from 'drizzle-orm';

/** Text as part of a LIKE pattern, in which it matches only itself. */
export function likeText(text: string): string {
  return text.replace(/[!%_]/g, '!$&');
}

/** SQLite ignores the case of ASCII letters here and PostgreSQL does not, so check the rows again if that matters. */
export function matchesLike(column: Column, pattern: string): SQL {
  return sql`${column} like ${pattern} escape '!'`;
}

export function contains(column: Column, text: string): SQL {
  return sql`lower(${column}) like lower(${`%${likeText(text)}%`}) escape '!'`;
}
