/** The extension and the page in its preview panel send these to each other. */
import type { PreviewAnswer, PreviewAsk } from '../../../player/host/interactive/lsp/preview/messages.ts';

/** `sameShow` says whether the picture that is showing may stay, if the answer has none. */
export type ToPage = PreviewAnswer & { readonly sameShow: boolean };

export type FromPage =
  /** The page sends this when it has loaded, and whenever its size changes. */
  | { readonly type: 'room'; readonly room: PreviewAsk['room'] }
  | { readonly type: 'previous' | 'next' | 'go-to-problem' };
