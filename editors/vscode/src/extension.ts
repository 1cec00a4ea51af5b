/** This is the entry point of the VS Code extension. It connects the commands and events to what handles them. */
import { commands, type ExtensionContext, type TextDocument, Uri, window, workspace } from 'vscode';
import { adoptXmlDocuments, isMarkdownFile, isServed, isTheme } from './documents.ts';
import { LanguageServer } from './language-server.ts';
import { Player } from './player.ts';
import { PreviewPanel } from './preview-panel.ts';
import { PATH_SETTING } from './program.ts';

let runningServer: LanguageServer | undefined;

/** Returns whether the document may be a show, and tells the user if not. */
function mayBeShow(document: TextDocument | undefined): document is TextDocument {
  if (document && isTheme(document))
    void window.showInformationMessage('This is a theme. Preview a show that uses it, and save the theme to see it.');
  else if (document && (isServed(document) || isMarkdownFile(document))) return true;
  else void window.showInformationMessage('Open a show first: a .p3d file, or a Markdown file that has been saved.');
  return false;
}

/** A button in an editor's title passes its file, which need not be that of the active editor. */
const editorOf = (uri: unknown) =>
  uri instanceof Uri && uri.toString() !== window.activeTextEditor?.document.uri.toString()
    ? window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString())
    : window.activeTextEditor;

export function activate({ subscriptions, extensionUri }: ExtensionContext): void {
  const log = window.createOutputChannel('P3D', { log: true });
  const [server, player] = [new LanguageServer(log), new Player(log)];
  runningServer = server;
  let preview: PreviewPanel | undefined;

  function serveOpenShows(): void {
    if (workspace.isTrusted && workspace.textDocuments.some(isServed)) void server.client();
  }

  function restartIfWanted(): void {
    if (server.isWanted && workspace.isTrusted) void server.restart();
    else serveOpenShows();
  }

  async function openPreview(uri: unknown): Promise<void> {
    const editor = editorOf(uri);
    if (!mayBeShow(editor?.document) || !editor) return;
    // If the server has failed before, the user may since have mended the cause, and is otherwise told it again.
    const client = (server.isWanted && (await server.client())) || (await server.restart());
    if (!client) return;
    if (isMarkdownFile(editor.document)) server.markdownShows.add(editor.document);
    if (preview) return preview.reveal(editor);
    preview = new PreviewPanel(editor, server, extensionUri, () => {
      preview = undefined;
    });
  }

  async function play(uri: unknown): Promise<void> {
    const document = editorOf(uri)?.document ?? preview?.document;
    if (mayBeShow(document)) await player.play(document);
  }

  subscriptions.push(
    log,
    player,
    server.markdownShows,
    commands.registerCommand('p3d.openPreview', openPreview),
    commands.registerCommand('p3d.previousStep', () => preview?.step('previous')),
    commands.registerCommand('p3d.nextStep', () => preview?.step('next')),
    commands.registerCommand('p3d.play', play),
    commands.registerCommand('p3d.restartServer', async () => void (await server.restart())),
    workspace.onDidOpenTextDocument(serveOpenShows),
    workspace.onDidGrantWorkspaceTrust(restartIfWanted),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(PATH_SETTING) && restartIfWanted()),
    ...adoptXmlDocuments(),
  );
  serveOpenShows();
}

export async function deactivate(): Promise<void> {
  await runningServer?.stop();
}
