import type { Problem } from '../../schema/diagnostics/diagnostic.ts';
import type { HostEvent } from './events.ts';
import type { Answer, Ask, RequestName } from './requests.ts';

export type PageMessage = {
  [Name in RequestName]: { readonly id: number; readonly request: Name; readonly ask: Ask<Name> };
}[RequestName];

export type HostMessage =
  | { readonly id: number; readonly answer: Answer<RequestName> }
  | { readonly id: number; readonly problem: Problem }
  | { readonly event: HostEvent };
