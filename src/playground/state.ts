/** All that the user has typed, and the links that carry it. */

export interface State {
  readonly program: string;
  /** The text of the first file that the program imports. */
  readonly schema: string;
  readonly input: string;
  readonly pattern: string;
  readonly parameters: Readonly<Record<string, string>>;
}

/**
 * Links are stored in bug reports and books, so a version, once released, is read for ever. Version 1 is the state as
 * JSON, deflated, in base64url. Fields may be added to it: one that is missing is empty, and an unknown one is ignored.
 */
const VERSION = 'v1';
/** A short link can unpack to gigabytes. */
const MOST_CHARACTERS = 8_000_000;

/** The part of a link after the `#`. */
export async function encodeState(state: State): Promise<string> {
  const packed = new Blob([JSON.stringify(state)]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return `${VERSION}=${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

async function unpack(base64: string): Promise<string> {
  const bytes = Uint8Array.from(atob(base64.replaceAll('-', '+').replaceAll('_', '/')), (unit) => unit.charCodeAt(0));
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  const reader = inflated.pipeThrough(new TextDecoderStream()).getReader();
  let text = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    text += chunk.value;
    if (text.length > MOST_CHARACTERS) throw new RangeError();
  }
  return text;
}

const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');

/** Throws an error whose message is for the user. */
export async function decodeState(fragment: string): Promise<State> {
  const [version, payload = ''] = fragment.split('=', 2);
  if (version !== VERSION && /^v\d+$/.test(version))
    throw new Error('This link was made by a later version of Pleach.');
  try {
    const { program, schema, input, pattern, parameters } = JSON.parse(await unpack(payload));
    return {
      program: textOf(program),
      schema: textOf(schema),
      input: textOf(input),
      pattern: textOf(pattern),
      parameters: Object.fromEntries(Object.entries(parameters ?? {}).map(([name, value]) => [name, textOf(value)])),
    };
  } catch (error) {
    const isHuge = error instanceof RangeError;
    throw new Error(
      isHuge ? 'This link holds too much to open.' : 'This link is damaged; perhaps its end was cut off.',
    );
  }
}
