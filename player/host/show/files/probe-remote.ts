/** Asks a server about a file without fetching all of it. */
import { type FileType, fileTypeOf, fileTypeOfContent, fileTypeOfSignature, SIGNATURE_BYTES } from './kinds.ts';
import { readBodyStart, statedLength } from './remote/body.ts';
import { fetchOk, type RemoteResponse } from './remote/fetch.ts';

export interface RemoteFile {
  /** The URL after redirects. The names inside the file are relative to it. */
  readonly finalAddress: string;
  readonly type: FileType | null;
  /** A value that changes when the file does, or null if the server sends neither `ETag` nor `Last-Modified`. */
  readonly version: string | null;
  /** This is set if the server ignores byte ranges. `bytes` is null if it does not state the file's size either. */
  readonly unranged?: { readonly bytes: number | null };
}

/**
 * Checks that a remote file exists, and rejects with the reason if it cannot be fetched. It requests the first bytes,
 * since many servers refuse HEAD requests.
 */
export async function probeRemote(address: string): Promise<RemoteFile> {
  const named = fileTypeOf(address);
  const response = await fetchOk(address, { range: `bytes=0-${named ? 0 : SIGNATURE_BYTES - 1}` });
  const type = named ?? (await typeOfAnswer(response));
  response.cancel();
  const { headers, status } = response;
  const validator = headers.get('etag') ?? headers.get('last-modified');
  return {
    finalAddress: response.address,
    type,
    version: validator && `${validator} ${headers.get('content-range') ?? headers.get('content-length')}`,
    ...(status !== 206 && { unranged: { bytes: statedLength(response) } }),
  };
}

/** Download scripts and file stores often state no useful content type, so the file's name and start are tried too. */
async function typeOfAnswer(response: RemoteResponse): Promise<FileType | null> {
  const { headers, address } = response;
  const savedAs = /filename\*?=.*?(\.\w+)"?\s*(;|$)/i.exec(headers.get('content-disposition') ?? '')?.[1];
  // A model or a path is read by the extension in the show, so only these kinds can do without one.
  const byName = [fileTypeOf(`file${savedAs}`), fileTypeOf(address)].find(
    (type) => type && ['media', 'playlist', 'font'].includes(type.kind),
  );
  return (
    fileTypeOfContent(headers.get('content-type') ?? '') ??
    byName ??
    fileTypeOfSignature((await readBodyStart(response, SIGNATURE_BYTES)).toString('latin1'))
  );
}
