export const MASK = '***';

const SECRET_WORDS =
  'secrets?|passw(?:or)?d|passphrase|[_-]pwd|[_-]pass|token|credentials?|authorization|(?:api|access|private|secret|signing|account|encryption)[_-]?key';
const SECRET_NAME = new RegExp(`(?:${SECRET_WORDS})$|secret|passw(?:or)?d|_key$`, 'i');

// Each starts at a fixed word or sign and is bounded, so that no text can make them slow.
const IN_TEXT: [RegExp, string][] = [
  [/(:\\?\/\\?\/[^\s:/@"'\\]{0,200}:)[^\s/"\\]{1,500}@/g, `$1${MASK}@`],
  [new RegExp(`((?:${SECRET_WORDS}|[?&](?:sig|signature))=)[^\\s&;"'\\\\]+`, 'gi'), `$1${MASK}`],
  [new RegExp(`((?:${SECRET_WORDS})"\\s{0,10}:\\s{0,10}")(?:[^"\\\\\\n]|\\\\.){1,8000}`, 'gi'), `$1${MASK}`],
  [/\b(Bearer )[\w.~+/=-]{16,}/g, `$1${MASK}`],
  [/(hooks\.slack\.com\/services\/)[\w/]+/g, `$1${MASK}`],
  [/\b(bmx_|whsec_|gh[pousr]_|github_pat_|xox[abprs]-|sk-|AKIA)[\w+/=-]{16,}/g, `$1${MASK}`],
];
const SUSPICIOUS = new RegExp(
  `@|sig|Bearer |slack\\.com|bmx_|whsec_|gh[pousr]_|github_pat_|xox|sk-|AKIA|${SECRET_WORDS}`,
  'i',
);

export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

/** Hides passwords in URLs, values of secret-looking names, and well-known kinds of token. */
export function maskText(text: string): string {
  return SUSPICIOUS.test(text)
    ? IN_TEXT.reduce((masked, [pattern, hidden]) => masked.replace(pattern, hidden), text)
    : text;
}

/** Everything that leaves as JSON goes through here. What is stored stays as it came. */
export function maskedJson(value: unknown, indent?: number): string {
  const plain = JSON.stringify(value, null, indent);
  return SUSPICIOUS.test(plain)
    ? JSON.stringify(
        value,
        (_key, part: unknown) => (typeof part === 'string' ? maskText(part) : part),
        indent,
      )
    : plain;
}

/** The same data with these values hidden in every text. Very short ones would only garble it. */
export function withoutValues<T>(data: T, secrets: readonly string[]): T {
  const forms = secrets
    .filter(({ length }) => length >= 6)
    .flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1)]);
  if (forms.length === 0) return data;
  const hide = (text: string): string =>
    forms.reduce((hidden, secret) => hidden.replaceAll(secret, MASK), text);
  return JSON.parse(
    JSON.stringify(data, (_key, part: unknown) => (typeof part === 'string' ? hide(part) : part)),
  ) as T;
}
