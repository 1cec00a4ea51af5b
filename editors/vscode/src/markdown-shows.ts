import { commands, Disposable, type TextDocument, workspace } from 'vscode';
import {
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  type LanguageClient,
} from 'vscode-languageclient/node';

/**
 * Sends the server the Markdown files that the user has previewed as shows, until they are closed. The client's own
 * selector cannot do this, since it is fixed when the client starts and would take in every README.
 */
export class MarkdownShows {
  readonly #documents = new Set<TextDocument>();
  readonly #listeners: Disposable;
  #client: LanguageClient | null = null;

  constructor() {
    this.#listeners = Disposable.from(
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (this.has(document) && contentChanges.length > 0) this.#sendChange(document);
      }),
      workspace.onDidCloseTextDocument((document) => this.#remove(document)),
    );
  }

  has(document: TextDocument): boolean {
    return this.#documents.has(document);
  }

  add(document: TextDocument): void {
    if (this.has(document)) return;
    this.#documents.add(document);
    this.#showButtons();
    this.#sendOpen(document);
  }

  /** Call this each time a server has started, and with null when it has stopped. */
  sendTo(client: LanguageClient | null): void {
    this.#client = client;
    for (const document of this.#documents) this.#sendOpen(document);
  }

  dispose(): void {
    this.#listeners.dispose();
  }

  #remove(document: TextDocument): void {
    if (!this.#documents.delete(document)) return;
    this.#showButtons();
    const textDocument = { uri: document.uri.toString() };
    void this.#client?.sendNotification(DidCloseTextDocumentNotification.type, { textDocument });
  }

  #sendOpen(document: TextDocument): void {
    const { uri, languageId, version } = document;
    const textDocument = { uri: uri.toString(), languageId, version, text: document.getText() };
    void this.#client?.sendNotification(DidOpenTextDocumentNotification.type, { textDocument });
  }

  #sendChange(document: TextDocument): void {
    void this.#client?.sendNotification(DidChangeTextDocumentNotification.type, {
      textDocument: { uri: document.uri.toString(), version: document.version },
      contentChanges: [{ text: document.getText() }],
    });
  }

  /** The editor's `resourcePath` has one form for a local file, and another for a remote one. */
  #showButtons(): void {
    const paths = [...this.#documents].flatMap(({ uri }) => [uri.fsPath, uri.path]);
    void commands.executeCommand('setContext', 'p3d.markdownShows', paths);
  }
}
