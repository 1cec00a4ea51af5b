/** These are the limits of typesetting. Each is far above what fits on a slide. */
import type { Piece } from '../../../../protocol/media/typeset.ts';

export const MAX_SOURCE_CHARACTERS: Readonly<Record<Piece['kind'], number>> = {
  math: 20_000,
  graph: 100_000,
  code: 200_000,
};

/** MathJax counts these afresh in each argument that it parses, so the time limit bounds their total. */
export const MAX_MACRO_EXPANSIONS = 10_000;
/** A formula's text may grow to this length while its macros are expanded. */
export const MAX_EXPANDED_CHARACTERS = 100_000;
/** This bounds the count in an array's `*{count}{c}` and in `\begin{alignat}{count}`. */
export const MAX_REPEATED_COLUMNS = 100;

export const MAX_NODES = 1_000;
export const MAX_EDGES = 3_000;
/** This bounds the JSON that Graphviz writes, and is checked before it is parsed. */
export const MAX_LAYOUT_CHARACTERS = 16_000_000;

/** A longer line of code stays plain, because the work of some grammars grows with the square of the length. */
export const MAX_HIGHLIGHTED_LINE_CHARACTERS = 2_000;
/** This many languages stay loaded. The one that has been unused for longest makes room for the next. */
export const MAX_LOADED_LANGUAGES = 12;

export const MAX_SHAPES = 20_000;
/** This bounds a drawing's path data and labels together. */
export const MAX_DRAWING_CHARACTERS = 4_000_000;
/** This bounds a drawing's width and height, and how far anything may stick out of it. */
export const MAX_DRAWING_EMS = 5_000;

export const MAX_PROBLEMS_PER_PIECE = 20;

/** The time that it takes to load a library or a grammar does not count. */
export const MAX_WORK_SECONDS = 20;
/** This bounds a worker's JavaScript heap. Its WebAssembly memory may be a quarter of this. */
export const MAX_MEMORY_MEGABYTES = 512;
/** A worker that has had nothing to do for this long is ended, which frees its memory. */
export const MAX_IDLE_SECONDS = 300;

/** The cache holds this much, counting its keys and the JSON of its answers. */
export const MAX_CACHED_CHARACTERS = 16_000_000;
