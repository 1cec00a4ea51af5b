/** Returns the file name that a URI refers to, or null for a `data:` URI or none. */
export function fileOfUri(uri: string | undefined): string | null {
  if (!uri || uri.startsWith('data:')) return null;
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}
