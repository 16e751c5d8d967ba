import { Editor } from '../one-liners/edit.js';
import { contextOf, readOptionsOf } from './environment.js';
import { diagnosticsFrom } from './failure.js';
import { feed, type Input } from './input.js';
import { LastMade, type OneLinerOptions } from './one-liner.js';
import { Outlet, type Output, type Produced } from './output.js';

export interface EditOptions extends OneLinerOptions {
  /** A path, public id or URL. The edit is refused unless it is proved to keep every such valid document valid. */
  readonly schema?: string;
  readonly output?: Output;
}

export interface EditResult extends Produced {
  /** How many clauses fired and elements were renamed. */
  readonly places: number;
  /** If there was no place, a name or namespace in the document that is near one in the filter. */
  readonly hint?: string;
}

const editors = new LastMade<Editor>();

/** Applies the filter at every depth of a document, and keeps all other bytes. */
export async function edit(filter: string, input: Input, options: EditOptions = {}): Promise<EditResult> {
  const { namespaces = {}, schema, signal } = options;
  const context = contextOf(options);
  const reading = readOptionsOf(context, options);
  const outlet = new Outlet(options.output);
  try {
    const editor = editors.get(context, [filter, namespaces, schema], () => {
      const loaded = schema === undefined ? undefined : context.schemas.load(schema);
      return new Editor({ file: '<filter>', text: filter }, namespaces, loaded, context);
    });
    const consumer = editor.start({ ...reading, sink: outlet.sink });
    const { places, hint, warnings } = await feed(consumer, input, { signal, drain: outlet.drain });
    // Assigned, since spreading would decode `text` whether or not it is wanted.
    return Object.assign(await outlet.finish(), { places, hint, diagnostics: warnings });
  } catch (error) {
    return { ok: false, places: 0, diagnostics: diagnosticsFrom(error, reading.file) };
  }
}
