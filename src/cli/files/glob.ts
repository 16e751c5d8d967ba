/**
 * A test of paths against a shell pattern with `*`, `**`, `?`, `[…]` and `{a,b}`.
 * A pattern without a slash is tried on the file's name, and one with a slash on the whole path.
 */
export function globTest(pattern: string): (path: string) => boolean {
  const translate = (glob: string): string =>
    glob.replace(/\*\*\/|\*\*|\{([^{}]*)\}|\[([!^]?)([^\]]+)\]|[^\w/]/gu, (piece, choices, not, set) => {
      if (choices !== undefined) return `(?:${choices.split(',').map(translate).join('|')})`;
      if (set !== undefined) return `[${not ? '^' : ''}${set.replace(/[\\[]/g, '\\$&')}]`;
      return WILDCARDS[piece] ?? `\\u{${piece.codePointAt(0)?.toString(16)}}`;
    });
  const start = pattern.includes('/') ? '^' : '(?:^|/)';
  const expression = new RegExp(`${start}${translate(pattern.replace(/^\.\//, ''))}$`, 'su');
  return (path) => expression.test(path);
}

const WILDCARDS: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };
