export function whole(value: number | null): string {
  return value === null ? 'not measured' : Math.round(value).toLocaleString('en-US');
}

export function times(a: number, b: number): string {
  return `${(a / b).toFixed(a / b < 10 ? 2 : 0)}×`;
}

/** As Markdown. */
export function printTable(titles: string[], rows: string[][]): void {
  const lines = [titles, titles.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n${lines.join('\n')}`);
}
