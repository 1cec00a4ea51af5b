import type { Typeset } from '../../../../protocol/media/typeset.ts';

/** A worker is sent one `Piece` at a time. It says `started` once the library is loaded, and then answers. */
export type WorkerMessage = { readonly type: 'started' } | { readonly type: 'answer'; readonly typeset: Typeset };

/** This is the work on one piece that remains once everything that it needs has been loaded. */
export type Work = () => Typeset | Promise<Typeset>;
