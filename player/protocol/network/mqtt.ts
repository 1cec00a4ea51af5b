/**
 * This table lists the messages that players exchange through an MQTT broker, on topics under `p3d/GROUP/`.
 * Each is a JSON object with a `version`. A broker does not say who sent a message, so its password and its own
 * access rules decide who may publish.
 */
import * as v from 'valibot';
import { finite, type Infer, shortText } from '../fields.ts';
import { SNAPSHOT } from '../snapshot-schema.ts';

interface Row {
  /** A listener gets only the messages that pass this schema. */
  readonly message: v.GenericSchema;
  /** If this is true, the broker keeps the last message for those who subscribe later. */
  readonly retained: boolean;
}

export const MQTT_VERSION = 1;

/** Every message must pass this schema as well as that of its topic. */
export const MQTT_ENVELOPE = v.object({ version: v.literal(MQTT_VERSION) });

/** This identifies one connection of one player. It is safe to use as a level of a topic. */
const playerId = v.pipe(v.string(), v.regex(/^\w{1,32}$/));

/** A leader reads only this much of a `state`, to notice that its group has another leader. */
export const STATE_SENDER = v.object({ leader: playerId });

/** A row's key is the first level of its topic. */
export const TOPICS = {
  /** The leader publishes what it shows. */
  state: {
    message: v.object({
      ...STATE_SENDER.entries,
      /** The leader's steady clock was 0 at this Unix time. It gives a rough offset until one has been measured. */
      epoch: finite,
      /** Buttons opened the shows with these names, in turn, to get from the first show to the one that plays. */
      trail: v.array(shortText),
      /** This hash of the show lets a follower notice that it has another version. */
      fingerprint: shortText,
      snapshot: SNAPSHOT,
    }),
    retained: true,
  },
  /** The leader publishes the text of its `--displays` file. */
  displays: { message: v.object({ text: v.string() }), retained: true },
  /** A follower asks for the leader's time. `sentAt` is on the follower's steady clock, in seconds. */
  clock: { message: v.object({ id: playerId, sentAt: finite }), retained: false },
  /** The leader answers on `clock-for/ID`, and adds the time on its own steady clock. */
  'clock-for': { message: v.object({ leader: playerId, sentAt: finite, leaderAt: finite }), retained: false },
  /** Every player reports on `health/NAME`, for `p3d status`. */
  health: {
    message: v.object({
      /** This version sends a `PlayerRole`, but accepts any role. */
      role: shortText,
      show: v.nullable(shortText),
      step: v.nullable(shortText),
      uptimeSeconds: finite,
      lastError: v.nullable(shortText),
    }),
    retained: true,
  },
  /** Every player reports on `presence/NAME`. The broker publishes `lost` for one that vanishes without a word. */
  presence: { message: v.object({ presence: v.picklist(['online', 'stopped', 'lost']) }), retained: true },
} as const satisfies Record<string, Row>;

type TopicName = keyof typeof TOPICS;

/** This is a topic without its `p3d/GROUP/`. */
export type Topic = TopicName | `${TopicName}/${string}`;

type NameOf<Path extends Topic> = Path extends `${infer Name extends TopicName}/${string}` ? Name : Path & TopicName;

export type MessageOn<Path extends Topic> = Infer<(typeof TOPICS)[NameOf<Path>]['message']>;

export type PlayerRole = 'leader' | 'follower' | 'alone';

export function rowOf(topic: Topic): Row {
  return TOPICS[topic.split('/')[0] as TopicName];
}
