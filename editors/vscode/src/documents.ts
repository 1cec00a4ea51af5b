/** Decides which documents are shows. */
import { type Disposable, languages, type TextDocument, workspace } from 'vscode';
import { rootTagOf } from './root-tag.ts';

export const LANGUAGE = 'p3d';
/** The server reads a show's files from a disk, so it gets no document from a Git revision or a virtual workspace. */
export const SERVED_SCHEMES = ['file', 'untitled'];

export const isServed = ({ languageId, uri }: TextDocument): boolean =>
  languageId === LANGUAGE && SERVED_SCHEMES.includes(uri.scheme);

export const isMarkdownFile = ({ languageId, uri }: TextDocument): boolean =>
  languageId === 'markdown' && uri.scheme === 'file';

export const isTheme = (document: TextDocument): boolean =>
  document.languageId === LANGUAGE && rootTagOf(document.getText()) === 'theme';

/** Gives our language to each XML document that holds a show or a theme, when it is opened or saved. */
export function adoptXmlDocuments(): Disposable[] {
  const adopted = new Set<string>();
  function adopt(document: TextDocument): void {
    const uri = document.uri.toString();
    if (document.languageId !== 'xml' || adopted.has(uri)) return;
    if (!['presentation', 'theme'].includes(rootTagOf(document.getText()) ?? '')) return;
    adopted.add(uri);
    void languages.setTextDocumentLanguage(document, LANGUAGE);
  }
  workspace.textDocuments.forEach(adopt);
  return [
    workspace.onDidOpenTextDocument(adopt),
    workspace.onDidSaveTextDocument(adopt),
    // A change of language is reported as a close too. The document is then remembered, so the user can go back to XML.
    workspace.onDidCloseTextDocument((document) => document.isClosed && adopted.delete(document.uri.toString())),
  ];
}
