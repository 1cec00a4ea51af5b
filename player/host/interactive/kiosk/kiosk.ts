import { join } from 'node:path';
import type { Host } from '../../show/host.ts';
import { nameInMessages } from '../../show/open-show.ts';
import { packageVersion } from '../../util/package-files.ts';
import { formatProblem, printProblem } from '../../util/problems.ts';
import { type Clock, SYSTEM_CLOCK } from '../../util/time/clock.ts';
import { userFolders } from '../../util/user-folders.ts';
import type { NetworkOptions } from '../network/network.ts';
import { startHostWithNetwork } from '../network/start-host.ts';
import type { KioskWindowFactory } from './kiosk-window.ts';
import { createLog } from './log.ts';
import { ShowVersions } from './show-versions.ts';
import { Supervisor } from './supervisor.ts';

export interface KioskOptions extends NetworkOptions {
  readonly windows: KioskWindowFactory;
  /** This is called when the user presses Ctrl+Alt+Shift+Q, which ends a kiosk. */
  onLeave(): void;
  readonly clock?: Clock;
}

export interface Kiosk {
  readonly host: Host;
  readonly logFile: string;
  close(): Promise<void>;
}

/** Plays a show unattended, in windows that the caller provides. Rejects if the show cannot be read at all. */
export async function startKiosk(location: string, options: KioskOptions): Promise<Kiosk> {
  const { clock = SYSTEM_CLOCK, environment = process.env, onProblem = printProblem } = options;
  const flags = { ...options.flags, kiosk: true };
  const folders = userFolders(environment);
  const logFile = join(folders.state, 'kiosk.log');
  const log = createLog(logFile);
  log(`Starting p3d ${packageVersion()} on ${await nameInMessages(location)}`);

  const shows = new Map<string, ShowVersions>();
  let playing: ShowVersions | undefined;
  const { host } = await startHostWithNetwork({
    ...options,
    flags,
    onProblem(problem) {
      log(formatProblem(problem));
      onProblem(problem);
    },
    onPosition(position) {
      supervisor.recordPosition(position);
      options.onPosition?.(position);
    },
    kiosk: {
      async read(showLocation) {
        const copiesFolder = join(folders.cache, 'kiosk');
        const versions =
          shows.get(showLocation) ?? new ShowVersions(showLocation, { flags, environment, clock, copiesFolder, log });
        shows.set(showLocation, versions);
        const opened = await versions.takeNewest();
        playing = versions;
        supervisor.switchShow(opened.show);
        return opened;
      },
      amend: (start) => supervisor.adjustStart(start),
      heartbeat: () => supervisor.recordHeartbeat(),
      pageFailed: (cause) => supervisor.fail({ kind: 'page-failed', cause }),
      leave: options.onLeave,
    },
  });
  const openWindow = options.windows(host.url, log);
  const supervisor: Supervisor = new Supervisor({
    clock,
    log,
    openWindow: (onFailure) =>
      openWindow((failure) => {
        if (failure.kind !== 'closed') host.events.emit('trouble', failure.cause);
        onFailure(failure);
      }),
    ping: () => host.send({ type: 'ping', hasUpdate: playing?.hasNewer ?? false }),
  });

  async function close(): Promise<void> {
    await supervisor.stop();
    await host.close();
    for (const versions of shows.values()) await versions.close();
    log('Stopped');
  }

  try {
    supervisor.start();
    await host.open(location);
  } catch (error) {
    await close();
    throw error;
  }
  return { host, logFile, close };
}
