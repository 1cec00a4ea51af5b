import type { Endpoint } from '../../util/listening.ts';

/** An OSC device, as given by `--device` or `P3D_DEVICE`. */
export interface Device extends Endpoint {
  /** Whether the player sends to this endpoint. Otherwise it listens there. */
  readonly sends: boolean;
}

/** The options for connecting to an MQTT broker, apart from its address. */
export interface BrokerFlags {
  readonly group?: string;
  /** This field and the next two are the paths of PEM files. */
  readonly mqttCa?: string;
  readonly mqttCert?: string;
  readonly mqttKey?: string;
}

/** The network features that the user asked for. None of them listens or connects unless it is set here. */
export interface NetworkFlags extends BrokerFlags {
  /** The URL of the broker to lead on, or the host and port on which to start a built-in broker. */
  readonly lead?: string | Endpoint;
  readonly follow?: string;
  readonly report?: string;
  readonly name?: string;
  readonly view?: string;
  /** The text of the display description, which a leader passes to followers that have none of their own. */
  readonly displaysText?: string;
  readonly remote?: Endpoint;
  readonly qr?: boolean;
  readonly devices?: readonly Device[];
  readonly forwardMouse?: boolean;
}
