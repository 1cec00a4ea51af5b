import { basename } from 'node:path/posix';
import { setTimeout as delay } from 'node:timers/promises';
import {
  commands,
  Disposable,
  Position,
  Selection,
  type TextDocument,
  type TextEditor,
  TextEditorRevealType,
  Uri,
  ViewColumn,
  type WebviewPanel,
  window,
  workspace,
} from 'vscode';
import {
  CLOSE_PREVIEW,
  DRAW_PREVIEW,
  type PreviewAnswer,
  type PreviewAsk,
  type TextPosition,
} from '../../../player/host/interactive/lsp/preview/messages.ts';
import type { FromPage, ToPage } from '../webview/messages.ts';
import { isServed, isTheme } from './documents.ts';
import type { LanguageServer } from './language-server.ts';
import { oneAtATime } from './one-at-a-time.ts';
import { pageOf } from './preview-page.ts';

/** A key press changes the text and then moves the cursor. This pause lets one picture serve for both. */
const SETTLE_MILLISECONDS = 15;

const failure = (message: string, advice: string): PreviewAnswer => ({
  step: null,
  problem: { message, advice, position: null },
});

/** This panel shows the step under the cursor, in whichever show was edited last. The server draws its pictures. */
export class PreviewPanel {
  readonly #server: LanguageServer;
  readonly #panel: WebviewPanel;
  readonly #redraw = oneAtATime(() => this.#draw());
  #document: TextDocument;
  #cursor: Position;
  /** Previous and Next choose a step by this index, which holds until the cursor moves or the text changes. */
  #index: number | undefined;
  #room: PreviewAsk['room'] | undefined;
  #shown: (PreviewAnswer & { readonly document: TextDocument }) | undefined;
  #isClosed = false;

  constructor(editor: TextEditor, server: LanguageServer, extensionFolder: Uri, onClose: () => void) {
    [this.#server, this.#document, this.#cursor] = [server, editor.document, editor.selection.active];
    const folder = Uri.joinPath(extensionFolder, 'webview');
    const place = { viewColumn: ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: true, localResourceRoots: [folder] };
    this.#panel = window.createWebviewPanel('p3d.preview', this.#title, place, options);
    this.#panel.iconPath = Uri.joinPath(extensionFolder, 'icon.png');
    this.#panel.webview.html = pageOf(this.#panel.webview, folder);
    const listeners = Disposable.from(
      this.#panel.webview.onDidReceiveMessage((message: FromPage) => this.#receive(message)),
      window.onDidChangeActiveTextEditor((active) => active && this.#follow(active)),
      window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === window.activeTextEditor) this.#follow(textEditor);
      }),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document === this.#document && contentChanges.length > 0) this.#drawAtCursor();
      }),
      server.onPreviewStale(this.#redraw),
    );
    void commands.executeCommand('setContext', 'p3d.previewOpen', true);
    this.#panel.onDidDispose(async () => {
      this.#isClosed = true;
      listeners.dispose();
      onClose();
      void commands.executeCommand('setContext', 'p3d.previewOpen', false);
      await (await server.client())?.sendNotification(CLOSE_PREVIEW);
    });
  }

  get document(): TextDocument {
    return this.#document;
  }

  reveal(editor: TextEditor): void {
    this.#follow(editor);
    this.#panel.reveal(this.#panel.viewColumn === editor.viewColumn ? ViewColumn.Beside : undefined, true);
  }

  /** Shows the previous or next step, and moves the cursor to where it is written. */
  step(direction: 'previous' | 'next'): void {
    const link = this.#shown?.step?.[direction];
    if (!link) return;
    this.#index = link.index;
    this.#cursor = this.#positionOf(link.position);
    const selection = new Selection(this.#cursor, this.#cursor);
    for (const editor of window.visibleTextEditors.filter(({ document }) => document === this.#document)) {
      editor.selection = selection;
      editor.revealRange(selection, TextEditorRevealType.InCenterIfOutsideViewport);
    }
    void this.#redraw();
  }

  get #title(): string {
    return `Preview ${basename(this.#document.uri.path)}`;
  }

  #positionOf({ line, character }: TextPosition): Position {
    return this.#document.validatePosition(new Position(line, character));
  }

  /** A theme is not followed, so that the show which uses it stays in view while the theme is edited. */
  #follow({ document, selection }: TextEditor): void {
    if (document === this.#document && selection.active.isEqual(this.#cursor)) return;
    if (!(isServed(document) || this.#server.markdownShows.has(document)) || isTheme(document)) return;
    [this.#document, this.#cursor] = [document, selection.active];
    this.#panel.title = this.#title;
    this.#drawAtCursor();
  }

  #drawAtCursor(): void {
    this.#index = undefined;
    void this.#redraw();
  }

  #receive(message: FromPage): void {
    if (message.type === 'room') {
      this.#room = message.room;
      void this.#redraw();
    } else if (message.type === 'go-to-problem') this.#goToProblem();
    else this.step(message.type);
  }

  #goToProblem(): void {
    const position = this.#shown?.problem?.position;
    if (!position) return;
    const { viewColumn = ViewColumn.One } =
      window.visibleTextEditors.find(({ document }) => document === this.#document) ?? {};
    const place = this.#positionOf(position);
    void window.showTextDocument(this.#document, { viewColumn, selection: new Selection(place, place) });
  }

  async #draw(): Promise<void> {
    await delay(SETTLE_MILLISECONDS);
    const [document, room] = [this.#document, this.#room];
    // A hidden panel has no page. When it shows again, its new page reports its size, and so gets a picture.
    if (this.#isClosed || !room || !this.#panel.visible) return;
    const answer = await this.#ask(document, room).catch((error: unknown) =>
      failure('The language server did not answer', error instanceof Error ? error.message : ''),
    );
    if (this.#isClosed) return;
    const sameShow = this.#shown?.document === document;
    this.#shown = { ...answer, step: answer.step ?? ((sameShow && this.#shown?.step) || null), document };
    void this.#panel.webview.postMessage({ ...answer, sameShow } satisfies ToPage);
  }

  async #ask(document: TextDocument, room: PreviewAsk['room']): Promise<PreviewAnswer> {
    if (document.isClosed) return failure('The show has been closed', 'Open a show to preview it.');
    const client = await this.#server.client();
    if (!client) return failure('The language server is not running', 'Run "P3D: Restart Language Server".');
    if (!client.initializeResult?.capabilities.experimental?.p3dPreview)
      return failure('This version of p3d cannot draw a preview', 'Update p3d-player.');
    // A request after the panel has closed would start a browser that nothing closes.
    if (this.#isClosed) return { step: null, problem: null };
    const { line, character } = this.#cursor;
    const textDocument = { uri: document.uri.toString() };
    const ask: PreviewAsk = { textDocument, position: { line, character }, index: this.#index, room };
    return client.sendRequest<PreviewAnswer>(DRAW_PREVIEW, ask);
  }
}
