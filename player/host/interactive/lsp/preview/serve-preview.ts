/** Adds the preview's messages to the language server. */
import * as v from 'valibot';
import { type Connection, ErrorCodes, ResponseError } from 'vscode-languageserver';
import { CLOSE_PREVIEW, DRAW_PREVIEW, PREVIEW_STALE, type PreviewAsk } from './messages.ts';
import type { Previewer } from './previewer.ts';

const INDEX = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const PIXELS = v.pipe(v.number(), v.minValue(1));
const PREVIEW_ASK: v.GenericSchema<PreviewAsk> = v.object({
  textDocument: v.object({ uri: v.string() }),
  position: v.object({ line: INDEX, character: INDEX }),
  index: v.optional(INDEX),
  room: v.object({ width: PIXELS, height: PIXELS }),
});

/** `documentAt` returns the path and the unsaved text of a document, or undefined if the editor has not opened it. */
export function servePreview(
  connection: Connection,
  documentAt: (uri: string) => { location: string; text: string } | undefined,
): void {
  let previewer: Promise<Previewer> | undefined;

  async function start(): Promise<Previewer> {
    // The host and the browser's driver are loaded only for an editor that shows a preview.
    const { Previewer } = await import('./previewer.ts');
    return new Previewer(() => void connection.sendNotification(PREVIEW_STALE));
  }

  async function close(): Promise<void> {
    const closing = previewer;
    previewer = undefined;
    await (await closing)?.close();
  }

  connection.onRequest(DRAW_PREVIEW, async (params: unknown) => {
    const { success, output: ask, issues } = v.safeParse(PREVIEW_ASK, params);
    if (!success) return new ResponseError(ErrorCodes.InvalidParams, v.summarize(issues));
    const open = documentAt(ask.textDocument.uri);
    if (!open) return new ResponseError(ErrorCodes.InvalidParams, `${ask.textDocument.uri} is not open`);
    previewer ??= start();
    return (await previewer).answer(open.location, open.text, ask);
  });
  connection.onNotification(CLOSE_PREVIEW, close);
  connection.onShutdown(close);
  // Playwright catches these signals, and would leave the server running. When the process exits, it ends its browser.
  for (const signal of ['SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit(1));
}
