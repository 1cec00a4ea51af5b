/**
 * This file serves HLS streams from the page's own origin. It rewrites each link in a playlist to carry its target and
 * a signature, so the host need not remember any of them.
 */
import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { fileNameOf, isAddress } from '../../util/location.ts';
import type { ServedFiles } from '../files/served-files.ts';
import { type LinkRole, type PlaylistVariables, rewritePlaylist } from '../media/hls/playlist.ts';
import { findLocalPart, readPlaylist, STREAM_TIMEOUT_SECONDS, targetOf } from '../media/hls/stream-parts.ts';
import { sendLocal, sendRemote, sendStatus, upstreamStatus } from './send.ts';

/** A ticket is the signed content of a rewritten link. */
interface Ticket {
  /** This is the URL of the playlist that the show names. The ticket is valid for as long as that is served. */
  readonly root: string;
  readonly role: LinkRole;
  readonly target: NonNullable<ReturnType<typeof targetOf>>;
  readonly variables?: PlaylistVariables;
}

const SIGNING_KEY = randomBytes(32);
const BINARY_TYPE = 'application/octet-stream';

function signatureOf(payload: string): string {
  return createHmac('sha256', SIGNING_KEY).update(payload).digest('base64url').slice(0, 22);
}

/**
 * hls.js restarts a live stream if a segment's link changes before its `?` from one version of the playlist to the next.
 * That part therefore depends only on the segment's file name, and the ticket, which may hold a token, is the query.
 */
function linkTo(ticket: Ticket): string {
  const { target } = ticket;
  const name = 'address' in target ? fileNameOf(target.address) : target.name.replace(/\?.*/, '');
  const payload = Buffer.from(JSON.stringify(ticket)).toString('base64url');
  return `../streams/${signatureOf(`name ${name}`)}?${signatureOf(payload)}.${payload}`;
}

function ticketIn({ url = '' }: IncomingMessage): Ticket | null {
  const [, signature, payload] = /\?([\w-]{22})\.([\w-]+)$/.exec(url) ?? [];
  if (!signature || !payload || !timingSafeEqual(Buffer.from(signature), Buffer.from(signatureOf(payload))))
    return null;
  return JSON.parse(Buffer.from(payload, 'base64url').toString());
}

/** Serves the `url` of a playlist that the show names, or of anything that such a playlist leads to. */
export async function sendStream(
  request: IncomingMessage,
  response: ServerResponse,
  url: string,
  files: ServedFiles,
): Promise<void> {
  const named = files.at(url);
  if (named) return sendPlaylist(response, named.source, url);
  const ticket = ticketIn(request);
  if (!ticket || !files.at(ticket.root)) return sendStatus(response, 404);
  const { root, role, target, variables } = ticket;
  let source: string;
  try {
    source = 'address' in target ? target.address : await findLocalPart(target.name, target.folder, role);
  } catch (error) {
    return sendStatus(
      response,
      error instanceof ProblemError && error.problem.code === 'file-out-of-reach' ? 403 : 404,
    );
  }
  if (role === 'playlist') return sendPlaylist(response, source, root, variables);
  if (isAddress(source)) return sendRemote(request, response, source, BINARY_TYPE, STREAM_TIMEOUT_SECONDS);
  return sendLocal(request, response, source, BINARY_TYPE);
}

async function sendPlaylist(
  response: ServerResponse,
  source: string,
  root: string,
  imported?: PlaylistVariables,
): Promise<void> {
  const playlist = await readPlaylist(source, imported).catch((error: unknown) => {
    sendStatus(response, isAddress(source) ? upstreamStatus(error) : 404);
  });
  if (!playlist) return;
  const text = rewritePlaylist(
    playlist.text,
    ({ uri, role, variables }) => {
      const target = targetOf(uri, playlist.location);
      return target ? linkTo({ root, role, target, ...(role === 'playlist' && { variables }) }) : '../streams/refused';
    },
    playlist.inherited,
  );
  response.writeHead(200, { 'content-type': 'application/vnd.apple.mpegurl' }).end(text);
}
