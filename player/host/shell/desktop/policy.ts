/** What the desktop app lets a page do. `hostUrl` holds the run's secret. */

export function isOwnPage(url: string, hostUrl: string): boolean {
  return ['', 'start.html', 'presenter.html'].some((page) => url.replace(/\?window=\d+$/, '') === hostUrl + page);
}

export function mayOpenWindow(url: string, hostUrl: string): boolean {
  return url === `${hostUrl}presenter.html`;
}

/** Only writing to the clipboard, for the inspector. */
export function isPermitted(permission: string, url: string | undefined, hostUrl: string): boolean {
  return permission === 'clipboard-sanitized-write' && url !== undefined && isOwnPage(url, hostUrl);
}
