/** The `p3d status` command, which lists the players that report to an MQTT broker. */

import { setTimeout as delay } from 'node:timers/promises';
import { type Problem, ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { MessageOn } from '../../protocol/network/mqtt.ts';
import { Channel, KEEPS_TRYING } from '../interactive/network/mqtt/channel.ts';
import type { BrokerFlags } from '../show/settings/network-flags.ts';
import { printable } from '../util/problems.ts';

type PlayerStatus = Partial<MessageOn<'health'>> & {
  readonly group: string;
  readonly name: string;
  readonly presence?: string;
};

/**
 * A broker sends its retained messages at once, but does not say when it has finished. The command therefore waits in
 * rounds, until a round brings no new player.
 */
const [QUIET_MILLISECONDS, MAX_ROUNDS] = [500, 10];

async function untilQuiet(players: ReadonlyMap<string, PlayerStatus>): Promise<void> {
  for (let [round, size] = [0, -1]; size !== players.size && round < MAX_ROUNDS; round++) {
    size = players.size;
    await delay(QUIET_MILLISECONDS);
  }
}

async function readPlayers(address: string, flags: BrokerFlags): Promise<PlayerStatus[]> {
  const players = new Map<string, PlayerStatus>();
  const note = (facts: object, [, group = '', , name = '']: string[]): void =>
    void players.set(`${group}/${name}`, { ...players.get(`${group}/${name}`), ...facts, group, name });
  let channel: Channel | undefined;
  try {
    // A broker refuses a subscription only after the connection has been made, so a problem may come at any time.
    await new Promise<void>((resolve, reject) => {
      const onProblem = ({ code, message, advice }: Problem): void => {
        if (code !== 'message-dropped')
          reject(new ProblemError(code, message, advice.replace(KEEPS_TRYING, '').trimEnd()));
      };
      channel = new Channel(address, { group: '+', ...flags, onProblem });
      channel.listen('health/+', note);
      channel.listen('presence/+', note);
      channel.onConnect(() => untilQuiet(players).then(resolve));
    });
  } finally {
    await channel?.close();
  }
  return [...players].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true })).map(([, player]) => player);
}

function formatUptime(seconds = 0): string {
  const [days, hours, minutes] = [seconds / 86_400, (seconds / 3600) % 24, (seconds / 60) % 60].map(Math.floor);
  return days ? `${days}d ${hours}h` : hours ? `${hours}h ${minutes}m` : `${minutes}m ${Math.floor(seconds % 60)}s`;
}

/** Returns the exit status, which is 1 if a player is lost. */
export async function status(address: string, { json, ...flags }: BrokerFlags & { json?: boolean }): Promise<number> {
  const players = await readPlayers(address, flags);
  const rows = [
    ['GROUP', 'PLAYER', 'STATE', 'ROLE', 'SHOW', 'STEP', 'UPTIME', 'LAST ERROR'],
    ...players.map((each) =>
      [
        each.group,
        each.name,
        each.presence,
        each.role,
        each.show,
        each.step,
        formatUptime(each.uptimeSeconds),
        each.lastError,
      ].map((cell) => printable(cell ?? '-').replace(/\s+/g, ' ')),
    ),
  ];
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const table = (): string =>
    rows
      .map((row) =>
        row
          .map((cell, column) => cell.padEnd(widthOf(column)))
          .join('  ')
          .trimEnd(),
      )
      .join('\n');
  console.log(
    json
      ? JSON.stringify({ version: 1, players }, null, 2)
      : players.length > 0
        ? table()
        : 'No player has reported to this broker.',
  );
  return Number(players.some(({ presence }) => presence === 'lost'));
}
