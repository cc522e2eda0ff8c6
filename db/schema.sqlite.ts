// Only text and integer columns, with times in epoch milliseconds, so that every database reads them alike.

export * from './tables/evidence';
export * from './tables/figures';
export * from './tables/governance';
export * from './tables/history';
export * from './tables/operation';
export * from './tables/records';
export * from './tables/runs';
