import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import mqtt, { type MqttClient } from 'mqtt';
import * as v from 'valibot';
import { type Problem, ProblemError } from '../../../../../schema/diagnostics/diagnostic.ts';
import { type MessageOn, MQTT_ENVELOPE, MQTT_VERSION, rowOf, type Topic } from '../../../../protocol/network/mqtt.ts';
import type { BrokerFlags } from '../../../show/settings/network-flags.ts';
import { parseJson } from '../../../util/json.ts';
import { causeOf } from '../../../util/problems.ts';
import { rateLimit } from '../../../util/time/rate-limit.ts';
import type { Variables } from '../../../util/variables.ts';

export const MAX_MESSAGE_BYTES = 2 ** 20;
const DEFAULT_GROUP = 'default';
const KEEPALIVE_SECONDS = 10;
const RESUBSCRIBE_SECONDS = 30;
const MAX_MESSAGES_PER_SECOND = 2000;
/** While more than this waits to be sent, new messages are dropped. */
const MAX_WAITING_BYTES = 4 * MAX_MESSAGE_BYTES;

export interface ChannelOptions extends BrokerFlags {
  readonly environment?: Variables;
  /** The broker publishes and retains this message if the player vanishes without disconnecting. */
  readonly will?: readonly [topic: `presence/${string}`, message: MessageOn<'presence'>];
  onProblem(problem: Problem): void;
}

/** This ends the advice about a fault that the channel recovers from by itself. */
export const KEEPS_TRYING = 'The player keeps trying.';

const encode = (message: object): string => JSON.stringify({ version: MQTT_VERSION, ...message });

function readPem(path: string | undefined): Buffer | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path);
  } catch (error) {
    throw new ProblemError('file-unreadable', `Cannot read ${path}: ${causeOf(error)}`, 'Name a PEM file.');
  }
}

/**
 * This is one connection to an MQTT broker, which reconnects by itself. Leaders, followers, health reports and `p3d
 * status` use it to exchange the messages that `TOPICS` lists.
 */
export class Channel {
  /** This identifies the connection, and is different in every run. */
  readonly id = randomBytes(8).toString('hex');
  readonly #client: MqttClient;
  readonly #prefix: string;
  readonly #onProblem: (problem: Problem) => void;

  /** The channel puts `p3d/GROUP/` before every topic. */
  constructor(
    address: string,
    { group = DEFAULT_GROUP, environment = process.env, will, onProblem, ...files }: ChannelOptions,
  ) {
    const { protocol, host, pathname, search, username, password } = new URL(address);
    // Messages leave the query out, because a broker behind a WebSocket often takes a token there.
    const broker = `${protocol}//${host}${pathname}`;
    const secret = decodeURIComponent(password) || environment.P3D_MQTT_PASSWORD;
    [this.#prefix, this.#onProblem] = [`p3d/${group}/`, onProblem];
    this.#client = mqtt.connect(protocol.startsWith('ws') ? broker + search : broker, {
      clientId: `p3d${this.id}`,
      username: decodeURIComponent(username) || environment.P3D_MQTT_USERNAME || (secret && 'p3d'),
      password: secret,
      ca: readPem(files.mqttCa),
      cert: readPem(files.mqttCert),
      key: readPem(files.mqttKey),
      keepalive: KEEPALIVE_SECONDS,
      connectTimeout: 5000,
      reconnectPeriod: 1000,
      reconnectOnConnackError: true,
      resubscribe: false,
      queueQoSZero: false,
      ...(will && { will: { topic: this.#prefix + will[0], payload: encode(will[1]), retain: true, qos: 0 } }),
    });
    this.#client.setMaxListeners(0);
    let warned = false;
    const warnUnreachable = (cause: string): void => {
      const advice = `Check its address, and the key, password or certificate. ${KEEPS_TRYING}`;
      if (!warned)
        onProblem({ code: 'broker-away', severity: 'warning', message: `Cannot reach ${broker}: ${cause}`, advice });
      warned = true;
    };
    this.#client.on('error', (error) => warnUnreachable(causeOf(error)));
    this.#client.on('offline', () => warnUnreachable('the connection was closed'));
    this.onConnect(() => {
      warned = false;
      (this.#client.stream as Partial<Socket>).setNoDelay?.(true);
    });
  }

  get connected(): boolean {
    return this.#client.connected;
  }

  /** Calls the listener each time the channel connects, and at once if it is already connected. */
  onConnect(listener: () => void): void {
    this.#client.on('connect', listener);
    if (this.connected) listener();
  }

  /** The message is dropped while the broker cannot be reached. Null removes a retained message from the broker. */
  publish<Path extends Topic>(topic: Path, message: MessageOn<Path> | null): void {
    if (!this.connected || this.#client.stream.writableLength > MAX_WAITING_BYTES) return;
    this.#client.publish(
      this.#prefix + topic,
      message ? encode(message) : '',
      { retain: rowOf(topic).retained },
      () => {},
    );
  }

  /** The listener gets only messages that pass their topic's schema, each with the levels of its whole topic. */
  listen<Path extends Topic>(topic: Path, listener: (message: MessageOn<Path>, levels: string[]) => void): void {
    this.listenFor(topic, rowOf(topic).message as v.GenericSchema<MessageOn<Path>>, listener);
  }

  /** Listens as `listen` does, but with another schema than the topic's own. */
  listenFor<Message>(
    topic: Topic,
    schema: v.GenericSchema<Message>,
    listener: (message: Message, levels: string[]) => void,
  ): void {
    const wanted = (this.#prefix + topic).split('/');
    const isWithinRate = rateLimit(MAX_MESSAGES_PER_SECOND);
    let warned = false;
    this.#subscribe(this.#prefix + topic);
    this.#client.on('message', (name, payload) => {
      const levels = name.split('/');
      if (payload.length === 0 || !wanted.every((level, index) => level === '+' || level === levels[index])) return;
      const message = payload.length <= MAX_MESSAGE_BYTES && isWithinRate() ? parseJson(payload.toString()) : null;
      if (v.is(MQTT_ENVELOPE, message) && v.is(schema, message)) listener(message, levels);
      else if (!warned) {
        warned = true;
        const advice = 'Look for another program, or another version of the player, that publishes there.';
        const text = `Messages on ${this.#prefix}${topic} are malformed, too large or too many, and are dropped`;
        this.#onProblem({ code: 'message-dropped', severity: 'warning', message: text, advice });
      }
    });
  }

  /** Subscribes on each connection. A broker that refuses is asked again now and then, as its rules may be corrected. */
  #subscribe(topic: string): void {
    let warned = false;
    let retry: NodeJS.Timeout | undefined;
    const subscribe = (): void => {
      clearTimeout(retry);
      if (!this.connected) return;
      this.#client.subscribe(topic, (error) => {
        // Any other error means that the connection was lost, which is reported already.
        if (!(error instanceof mqtt.ErrorWithSubackPacket && error.packet)) return;
        retry = setTimeout(subscribe, RESUBSCRIBE_SECONDS * 1000).unref();
        const message = `The broker refuses to send this player the messages on ${topic}`;
        const advice = `Let this user subscribe to that topic, in the broker's access rules. ${KEEPS_TRYING}`;
        if (!warned) this.#onProblem({ code: 'subscription-refused', severity: 'warning', message, advice });
        warned = true;
      });
    };
    this.onConnect(subscribe);
  }

  async close(): Promise<void> {
    this.#client.removeAllListeners('offline');
    await Promise.race([this.#client.endAsync(!this.connected), delay(1000, null, { ref: false })]);
    this.#client.stream.destroy();
  }
}
