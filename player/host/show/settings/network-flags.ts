import type { Endpoint } from '../../util/listening.ts';

export interface Device extends Endpoint {
  readonly sends: boolean;
}

/** How to reach a broker, besides its address. */
export interface BrokerFlags {
  readonly group?: string;
  /** PEM files. */
  readonly mqttCa?: string;
  readonly mqttCert?: string;
  readonly mqttKey?: string;
}

/** Nothing listens or connects unless one of these asks. */
export interface NetworkFlags extends BrokerFlags {
  /** A broker's address, or where to start one. */
  readonly lead?: string | Endpoint;
  readonly follow?: string;
  readonly report?: string;
  readonly name?: string;
  readonly view?: string;
  /** For followers that have no description of their own. */
  readonly displaysText?: string;
  readonly remote?: Endpoint;
  readonly qr?: boolean;
  readonly devices?: readonly Device[];
  readonly forwardMouse?: boolean;
}
