/** Defines and parses the flags for displays, other machines and remote control. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Device, NetworkFlags } from '../show/settings/network-flags.ts';
import type { ShowFlags } from '../show/settings/settings.ts';
import type { Endpoint } from '../util/listening.ts';
import { printDiagnosticsAndThrow, printProblem } from '../util/problems.ts';
import type { Variables } from '../util/variables.ts';

export interface DisplayAndNetworkOptions
  extends Omit<NetworkFlags, 'lead' | 'remote' | 'devices' | 'forwardMouse' | 'displaysText'> {
  readonly displays?: string;
  readonly lead?: string | Endpoint | true;
  readonly remote?: Endpoint | true;
  readonly device?: readonly Device[];
  readonly forwardMouseEvents?: boolean;
  readonly master?: boolean;
  readonly slave?: boolean;
}

const EVERY_ADDRESS = '0.0.0.0';
const [BROKER_PORT, REMOTE_PORT] = [1883, 8033];
export const ENDPOINT = /^(?:(?:([\w.-]+)|\[([\da-f:.]+)\])?:)?(\d{1,5})$/i;

function parseEndpoint(text: string): Endpoint {
  const [, name, bracketed, port] = ENDPOINT.exec(text) ?? [];
  if (!(Number(port) < 65_536)) throw new InvalidArgumentError('Expected HOST:PORT, such as 0.0.0.0:9000.');
  return { host: name ?? bracketed ?? EVERY_ADDRESS, port: Number(port) };
}

/** Validates a broker's URL. The error message must not repeat the URL, which may hold a password. */
export function parseBroker(text: string): string {
  if (/^(mqtts?|wss?):\/\/(?![/:])/.test(text) && URL.canParse(text) && !/%(?![\da-f]{2})/i.test(text)) return text;
  throw new ProblemError(
    'bad-address',
    "That is no broker's address",
    'Write it like mqtt://HOST:1883, or mqtts://USER:PASSWORD@HOST:8883.',
  );
}

function parseName(text: string): string {
  if (!/^\w[\w.-]{0,63}$/.test(text)) throw new InvalidArgumentError('Expected letters, digits, dots, - and _.');
  return text;
}

function addDevice(text: string, earlier: readonly Device[] = []): Device[] {
  const [, endpoint = '', direction] = /^(.*)\.(sender|receiver)\.osc$/.exec(text) ?? [];
  if (!direction) throw new InvalidArgumentError('Expected HOST:PORT.receiver.osc or HOST:PORT.sender.osc.');
  return [...earlier, { ...parseEndpoint(endpoint), sends: direction === 'sender' }];
}

export function addDisplayOptions(command: Command): Command {
  return command
    .option('--displays <FILE>', 'the screens of a wall or a CAVE; or wall-3x1, passive-stereo, cave, six-directions')
    .option('--view <NAME>', 'only that window or viewport of the displays');
}

export function addBrokerOptions(command: Command): Command {
  return command
    .option('--group <NAME>', 'keeps this show apart from others on the broker', parseName)
    .option('--mqtt-ca <FILE>', "the authority that signed the broker's certificate")
    .option('--mqtt-cert <FILE>', "this player's own certificate")
    .option('--mqtt-key <FILE>', "that certificate's key");
}

export function addNetworkOptions(command: Command): Command {
  const parseLead = (text: string): string | Endpoint =>
    ENDPOINT.test(text) ? parseEndpoint(text) : parseBroker(text);
  return addBrokerOptions(
    addDisplayOptions(command)
      .addOption(
        new Option('--lead [ADDRESS]', 'lead, on the broker at mqtt://HOST:PORT, or on one of its own at HOST:PORT')
          .argParser(parseLead)
          .conflicts(['follow', 'slave']),
      )
      .option('--follow <ADDRESS>', 'follow the leader on that broker', parseBroker)
      .option('--report <ADDRESS>', "publish this player's health on that broker", parseBroker)
      .option('--name <NAME>', "this player's name in p3d status", parseName),
  )
    .addOption(
      new Option('--master', '--lead, on the broker in P3D_MQTT if that is set').conflicts(['follow', 'slave']),
    )
    .option('--slave', '--follow, on the broker in P3D_MQTT')
    .option('--remote [HOST:PORT]', `serve a phone page and an HTTP API (default: port ${REMOTE_PORT})`, parseEndpoint)
    .option('--qr', "print the phone page's QR code")
    .option('--device <DEVICE>', 'HOST:PORT.receiver.osc or HOST:PORT.sender.osc; repeat for more', addDevice)
    .option('--forwardMouseEvents', 'send every move of the mouse to the devices');
}

function devicesIn({ P3D_DEVICE = '' }: Variables): Device[] {
  return (P3D_DEVICE.match(/[^\s;]+/g) ?? []).flatMap((text) => {
    try {
      return addDevice(text);
    } catch (error) {
      const message = `P3D_DEVICE cannot hold "${text}", so that is ignored`;
      printProblem({ code: 'bad-setting', severity: 'warning', message, advice: (error as Error).message });
      return [];
    }
  });
}

/**
 * Reads the file that `--displays` names, and applies `--view`. Returns the displays and the file's text. If the
 * description has a mistake, it prints the mistake and rejects.
 */
export async function displaysOf({
  displays: file,
  view,
  follow,
  slave,
}: DisplayAndNetworkOptions): Promise<Pick<ShowFlags, 'displays'> & { text?: string }> {
  if (file === undefined) {
    if (view === undefined || follow || slave) return {};
    throw new ProblemError(
      'no-such-view',
      '--view needs displays to choose from',
      'Add --displays FILE, or --follow a leader that has them.',
    );
  }
  const { displaysText, readDisplays, viewNamed } = await import('../show/settings/read-displays.ts');
  const text = await displaysText(file);
  try {
    return { displays: viewNamed(readDisplays(text, file), view), text };
  } catch (error) {
    return printDiagnosticsAndThrow(error);
  }
}

export async function displayAndNetworkFlagsOf(
  options: DisplayAndNetworkOptions,
  environment: Variables = process.env,
): Promise<Pick<ShowFlags, 'displays' | 'network'>> {
  const { report, name, view, group, mqttCa, mqttCert, mqttKey, qr, master, slave } = options;
  const { displays, text } = await displaysOf(options);
  const defaultBroker = (master || slave) && environment.P3D_MQTT ? parseBroker(environment.P3D_MQTT) : undefined;
  const follow = options.follow ?? (slave ? defaultBroker : undefined);
  if (slave && !follow) {
    throw new ProblemError(
      'no-broker',
      "--slave needs the leader's address",
      'Use --follow with the address that the leader prints, or put it in P3D_MQTT.',
    );
  }
  const leads = options.lead ?? (master ? (defaultBroker ?? true) : undefined);
  const lead = leads === true ? { host: EVERY_ADDRESS, port: BROKER_PORT } : leads;
  const remote = options.remote === true ? { host: EVERY_ADDRESS, port: REMOTE_PORT } : options.remote;
  const devices = [...(options.device ?? []), ...devicesIn(environment)];
  if (!lead && !follow && !report && !remote && devices.length === 0) return { displays };
  const broker = { group, mqttCa, mqttCert, mqttKey };
  return {
    displays,
    network: {
      ...broker,
      lead,
      follow,
      report,
      name,
      view,
      displaysText: text,
      remote,
      qr,
      devices,
      forwardMouse: options.forwardMouseEvents,
    },
  };
}
