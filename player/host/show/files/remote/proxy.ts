/** Sends requests through the proxy that `HTTP_PROXY` or `HTTPS_PROXY` names, which Node's own `fetch` ignores. */
import type { Dispatcher } from 'undici';
import type { Variables } from '../../../util/variables.ts';

type Init = Pick<RequestInit, 'signal' | 'redirect'> & { readonly headers: Record<string, string> };

const LOOPBACK_HOST = /^(localhost|.*\.localhost|127(\.\d+){3}|\[::1\])$/;

/** Each agent keeps its connections open. The keys are the proxies' addresses. */
const agents = new Map<string, Dispatcher>();

/** Returns the proxy for this kind of address, before `NO_PROXY` is considered, or null if there is none. */
export function proxyFor({ protocol, hostname }: URL, environment: Variables): string | null {
  const name = protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const value = (environment[name.toLowerCase()] || environment[name])?.trim();
  if (!value) return null;
  // People often write only `host:port`, which curl accepts.
  const proxy = value.includes('://') ? value : `http://${value}`;
  if (!/^(https?|socks5?):/i.test(proxy) || !URL.canParse(proxy))
    throw new Error(`${name} is not the address of an HTTP or SOCKS 5 proxy, such as http://proxy:3128`);
  // A proxy on another machine cannot reach a server that listens only on this one.
  return LOOPBACK_HOST.test(hostname) && !LOOPBACK_HOST.test(new URL(proxy).hostname) ? null : proxy;
}

export async function fetchDirectlyOrByProxy(url: URL, init: Init): Promise<Response> {
  const proxy = proxyFor(url, process.env);
  if (!proxy) return fetch(url, init);
  const undici = await import('undici');
  // This agent reads `NO_PROXY` itself. Plain HTTP is not tunnelled, because most proxies tunnel only to port 443.
  const dispatcher =
    agents.get(proxy) ?? new undici.EnvHttpProxyAgent({ httpProxy: proxy, httpsProxy: proxy, proxyTunnel: false });
  agents.set(proxy, dispatcher);
  try {
    return (await undici.fetch(url, { ...init, dispatcher })) as Response;
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new Error(`${failureOf(error)}, with the proxy ${new URL(proxy).host} set`);
  }
}

function failureOf({ cause, message }: Error): string {
  if (!(cause instanceof Error)) return message;
  // `fetch` turns the status 407 into an error that has no message.
  return cause.message ? failureOf(cause) : 'the proxy refuses the request, and may need a password';
}
