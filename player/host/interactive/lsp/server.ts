import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  createConnection,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { type Examination, examine } from '../../check/examine.ts';
import { type Mark, TypedShow } from '../../check/typed-show.ts';
import { folderOf } from '../../show/files/location.ts';
import { ShowWatcher } from '../../show/watch/show-watcher.ts';
import { causeOf } from '../../util/problems.ts';
import { completionsAt } from './completion.ts';
import { cursorAt } from './cursor.ts';
import { diagnosticsOf, fixesFor } from './diagnostics.ts';
import { definitionOf, hoverOf, outlineOf } from './navigation.ts';

const TYPING_PAUSE_SECONDS = 0.15;

interface Open {
  /** A file that the show names may come, go or change. */
  readonly watcher: ShowWatcher;
  last?: Promise<Examination>;
  timer?: ReturnType<typeof setTimeout>;
}

const placeOf = (uri: string): string =>
  uri.startsWith('file:') ? fileURLToPath(uri) : join(process.cwd(), 'untitled.p3d');
const typedOf = (document: TextDocument): TypedShow => new TypedShow(document.getText().replace(/\r\n?/g, '\n'));

/** Never resolves: the protocol's `exit`, or the end of the input, ends the process. */
export function serveEditor(): Promise<never> {
  const connection = createConnection(process.stdin, process.stdout);
  // Standard output is the protocol's alone.
  console.log = console.error;
  const documents = new TextDocuments(TextDocument);
  const opens = new Map<string, Open>();
  let snippets = false;

  function examined(document: TextDocument): Promise<Examination> {
    const place = placeOf(document.uri);
    // Typing an address must not fetch each of its beginnings.
    return examine(place, { source: { bytes: Buffer.from(document.getText()), place }, offline: true });
  }

  async function check(uri: string): Promise<void> {
    const [document, open] = [documents.get(uri), opens.get(uri)];
    if (!document || !open) return;
    const { version } = document;
    const examining = examined(document);
    open.last = examining;
    const examination = await examining;
    if (opens.get(uri)?.last !== examining || document.version !== version) return;
    if (examination.opened) await open.watcher.follow(examination.opened);
    await connection.sendDiagnostics({ uri, version, diagnostics: diagnosticsOf(examination) });
  }

  function checkSoon(uri: string): void {
    const open = opens.get(uri) ?? {
      watcher: new ShowWatcher(placeOf(uri), () => checkSoon(uri), { quietSeconds: TYPING_PAUSE_SECONDS }),
    };
    opens.set(uri, open);
    clearTimeout(open.timer);
    open.timer = setTimeout(
      () => check(uri).catch((error) => connection.console.error(causeOf(error))),
      TYPING_PAUSE_SECONDS * 1000,
    );
  }

  function markAt({
    textDocument,
    position,
  }: TextDocumentPositionParams): { mark: Mark; typed: TypedShow; document: TextDocument } | null {
    const document = documents.get(textDocument.uri);
    const typed = document && typedOf(document);
    const mark = typed?.markAround({ line: position.line + 1, column: position.character + 1 });
    return document && typed && mark ? { mark, typed, document } : null;
  }

  connection.onInitialize(({ capabilities }) => {
    snippets = capabilities.textDocument?.completion?.completionItem?.snippetSupport ?? false;
    return {
      serverInfo: { name: 'p3d' },
      capabilities: {
        textDocumentSync: TextDocumentSyncKind.Incremental,
        completionProvider: { triggerCharacters: ['<', '/', '"'] },
        hoverProvider: true,
        documentSymbolProvider: true,
        definitionProvider: true,
        codeActionProvider: true,
      },
    };
  });
  documents.onDidChangeContent(({ document }) => checkSoon(document.uri));
  documents.onDidClose(({ document: { uri } }) => {
    opens.get(uri)?.watcher.close();
    opens.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
  connection.onCompletion(async ({ textDocument: { uri }, position }) => {
    const document = documents.get(uri);
    const cursor = document && cursorAt(document.getText(), document.offsetAt(position));
    if (!document || !cursor) return [];
    const { opened } = await (opens.get(uri)?.last ?? examined(document));
    const folders = opened?.fileAccess.search.folders ?? [folderOf(placeOf(uri))];
    const after = document.getText({ start: position, end: { line: position.line + 1, character: 0 } });
    const items = await completionsAt(cursor, {
      typed: typedOf(document),
      line: position.line + 1,
      folders,
      snippets,
      after,
    });
    const range = { start: document.positionAt(document.offsetAt(position) - cursor.typed.length), end: position };
    return items.map(({ insertText, ...item }) => ({
      ...item,
      textEdit: { range, newText: insertText ?? item.label },
    }));
  });
  connection.onHover((params) => {
    const found = markAt(params);
    return found && hoverOf(found.mark);
  });
  connection.onDefinition(async (params) => {
    const found = markAt(params);
    return found && definitionOf(found.mark, found.typed, found.document.uri, (await examined(found.document)).opened);
  });
  connection.onDocumentSymbol(({ textDocument }) => {
    const document = documents.get(textDocument.uri);
    return document ? outlineOf(typedOf(document)) : [];
  });
  connection.onCodeAction(({ textDocument, context }) => fixesFor(textDocument.uri, context.diagnostics));
  documents.listen(connection);
  connection.listen();
  return new Promise(() => {});
}
