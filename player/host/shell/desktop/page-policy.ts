/** Decides what the desktop app lets a page do. `hostUrl` includes this run's secret. */

export function isOwnPage(url: string, hostUrl: string): boolean {
  return ['', 'start.html', 'presenter.html'].some((page) => url.replace(/\?window=\d+$/, '') === hostUrl + page);
}

export function mayOpenWindow(url: string, hostUrl: string): boolean {
  return url === `${hostUrl}presenter.html`;
}

/** The only permission is to write to the clipboard, which the inspector needs. */
export function isPermitted(permission: string, url: string | undefined, hostUrl: string): boolean {
  return permission === 'clipboard-sanitized-write' && url !== undefined && isOwnPage(url, hostUrl);
}
