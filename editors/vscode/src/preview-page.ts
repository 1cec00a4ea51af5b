import { Uri, type Webview } from 'vscode';

/** Returns the HTML of the preview panel. `folder` holds its built script and style sheet. */
export function pageOf(webview: Webview, folder: Uri): string {
  const addressOf = (name: string): Uri => webview.asWebviewUri(Uri.joinPath(folder, name));
  const policy = `default-src 'none'; img-src data:; style-src ${webview.cspSource}; script-src ${webview.cspSource}`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>Preview</title>
    <link rel="stylesheet" href="${addressOf('preview.css')}">
  </head>
  <body>
    <nav aria-label="Steps">
      <button id="previous" title="Previous step (Left arrow)" disabled>Previous</button>
      <button id="next" title="Next step (Right arrow)" disabled>Next</button>
      <span id="label" role="status">Starting…</span>
      <span id="count"></span>
    </nav>
    <main id="room">
      <img id="picture" alt="" hidden>
      <div id="problem" role="status" hidden>
        <button id="place"></button> <span id="message"></span>
        <div id="advice"></div>
      </div>
      <p id="notes"></p>
    </main>
    <script src="${addressOf('preview.js')}"></script>
  </body>
</html>`;
}
