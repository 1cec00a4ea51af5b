/** The `p3d lsp` command, a language server that talks to an editor over standard input and output. */

import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  createConnection,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { isMarkdownFile } from '../../../../schema/common/file-types.ts';
import { FileFinder } from '../../check/files.ts';
import { nodeNamesOf } from '../../check/part-names.ts';
import { type CheckResult, runChecks } from '../../check/run-checks.ts';
import { SourceIndex, type Token } from '../../check/source-index.ts';
import { ShowWatcher } from '../../show/watch/show-watcher.ts';
import { folderOf } from '../../util/location.ts';
import { causeOf } from '../../util/problems.ts';
import { standardInput } from '../../util/terminal.ts';
import { completionsAt } from './completion.ts';
import { cursorAt, markdownCursorAt } from './cursor.ts';
import { diagnosticsOf, fixesFor } from './diagnostics.ts';
import { definitionOf, hoverOf, outlineOf, outlineOfShow } from './navigation.ts';
import { servePreview } from './preview/serve-preview.ts';

const TYPING_PAUSE_SECONDS = 0.15;

interface OpenDocument {
  /** This triggers a new check when a file that the show names is created, deleted or changed. */
  readonly watcher: ShowWatcher;
  /** The most recently started check. */
  last?: Promise<CheckResult>;
  timer?: ReturnType<typeof setTimeout>;
}

const pathOf = (uri: string): string =>
  uri.startsWith('file:') ? fileURLToPath(uri) : join(process.cwd(), 'untitled.p3d');
const isMarkdown = ({ uri }: TextDocument): boolean => isMarkdownFile(pathOf(uri));
const sourceIndexOf = (document: TextDocument): SourceIndex =>
  new SourceIndex(document.getText().replace(/\r\n?/g, '\n'), isMarkdown(document));

/** Never resolves. The process ends on the protocol's `exit` notification, or when standard input closes. */
export function serveEditor(): Promise<never> {
  const connection = createConnection(standardInput(), process.stdout);
  // Standard output carries the protocol, so nothing else may be printed there.
  console.log = console.error;
  const documents = new TextDocuments(TextDocument);
  const openDocuments = new Map<string, OpenDocument>();
  let snippets = false;

  function checkDocument(document: TextDocument): Promise<CheckResult> {
    const location = pathOf(document.uri);
    // The check is offline, or every half-typed URL would be fetched.
    return runChecks(location, { source: { bytes: Buffer.from(document.getText()), location }, offline: true });
  }

  async function check(uri: string): Promise<void> {
    const [document, open] = [documents.get(uri), openDocuments.get(uri)];
    if (!document || !open) return;
    const { version } = document;
    const checking = checkDocument(document);
    open.last = checking;
    const result = await checking;
    if (openDocuments.get(uri)?.last !== checking || document.version !== version) return;
    if (result.opened) await open.watcher.follow(result.opened);
    await connection.sendDiagnostics({ uri, version, diagnostics: diagnosticsOf(result) });
  }

  function checkSoon(uri: string): void {
    const open = openDocuments.get(uri) ?? {
      watcher: new ShowWatcher(pathOf(uri), () => checkSoon(uri), { quietSeconds: TYPING_PAUSE_SECONDS }),
    };
    openDocuments.set(uri, open);
    clearTimeout(open.timer);
    open.timer = setTimeout(
      () => check(uri).catch((error) => connection.console.error(causeOf(error))),
      TYPING_PAUSE_SECONDS * 1000,
    );
  }

  function tokenAt({
    textDocument,
    position,
  }: TextDocumentPositionParams): { token: Token; sourceIndex: SourceIndex; document: TextDocument } | null {
    const document = documents.get(textDocument.uri);
    const sourceIndex = document && sourceIndexOf(document);
    const token = sourceIndex?.tokenAround({ line: position.line + 1, column: position.character + 1 });
    return document && sourceIndex && token ? { token, sourceIndex, document } : null;
  }

  connection.onInitialize(({ capabilities }) => {
    snippets = capabilities.textDocument?.completion?.completionItem?.snippetSupport ?? false;
    return {
      serverInfo: { name: 'p3d' },
      capabilities: {
        textDocumentSync: TextDocumentSyncKind.Incremental,
        completionProvider: { triggerCharacters: ['<', '/', '"', ','] },
        hoverProvider: true,
        documentSymbolProvider: true,
        definitionProvider: true,
        codeActionProvider: true,
        experimental: { p3dPreview: true },
      },
    };
  });
  documents.onDidChangeContent(({ document }) => checkSoon(document.uri));
  documents.onDidClose(({ document: { uri } }) => {
    openDocuments.get(uri)?.watcher.close();
    openDocuments.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
  connection.onCompletion(async ({ textDocument: { uri }, position }) => {
    const document = documents.get(uri);
    const cursor =
      document && (isMarkdown(document) ? markdownCursorAt : cursorAt)(document.getText(), document.offsetAt(position));
    if (!document || !cursor) return [];
    const { opened } = await (openDocuments.get(uri)?.last ?? checkDocument(document));
    const folders = opened?.fileAccess.search.folders ?? [folderOf(pathOf(uri))];
    const after = document.getText({ start: position, end: { line: position.line + 1, character: 0 } });
    const items = await completionsAt(cursor, {
      sourceIndex: sourceIndexOf(document),
      line: position.line + 1,
      folders,
      snippets,
      after,
      nodeNamesOf: async (name) => opened && nodeNamesOf(name, new FileFinder(opened.show, opened.fileAccess, true)),
    });
    const range = { start: document.positionAt(document.offsetAt(position) - cursor.prefix.length), end: position };
    return items.map(({ insertText, ...item }) => ({
      ...item,
      textEdit: { range, newText: insertText ?? item.label },
    }));
  });
  connection.onHover((params) => {
    const found = tokenAt(params);
    return found && hoverOf(found.token);
  });
  connection.onDefinition(async (params) => {
    const found = tokenAt(params);
    return (
      found &&
      definitionOf(found.token, found.sourceIndex, found.document.uri, (await checkDocument(found.document)).opened)
    );
  });
  connection.onDocumentSymbol(async ({ textDocument }) => {
    const document = documents.get(textDocument.uri);
    if (document && isMarkdown(document))
      return outlineOfShow((await checkDocument(document)).opened?.show, document.lineCount);
    return document ? outlineOf(sourceIndexOf(document)) : [];
  });
  connection.onCodeAction(({ textDocument, context }) => fixesFor(textDocument.uri, context.diagnostics));
  servePreview(connection, (uri) => {
    const document = documents.get(uri);
    return document && { location: pathOf(uri), text: document.getText() };
  });
  documents.listen(connection);
  connection.listen();
  return new Promise(() => {});
}
