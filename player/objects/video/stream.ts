/** HLS, through hls.js. */
import Hls, { type HlsConfig, type LoadPolicy } from 'hls.js';
import workerPath from 'hls.js/dist/hls.worker.js?url';
import type { Connect } from './video-link.ts';

/** While what is buffered plays on, a lost connection is tried again every second or two. */
const PERSISTENT: LoadPolicy = {
  default: {
    maxTimeToFirstByteMs: 10_000,
    maxLoadTimeMs: 60_000,
    timeoutRetry: { maxNumRetry: 10, retryDelayMs: 0, maxRetryDelayMs: 0 },
    errorRetry: { maxNumRetry: 30, retryDelayMs: 500, maxRetryDelayMs: 2000 },
  },
};

const CONFIG: Partial<HlsConfig> = {
  workerPath,
  backBufferLength: 10,
  maxBufferLength: 20,
  maxMaxBufferLength: 30,
  maxBufferSize: 40_000_000,
  frontBufferFlushThreshold: 30,
  // In segments: a live stream that has fallen this far behind, as after a pause, skips to the present.
  liveMaxLatencyDurationCount: 6,
  // The default, which hls.js wants stated beside the limit above.
  liveSyncDurationCount: 3,
  fragLoadPolicy: PERSISTENT,
  playlistLoadPolicy: PERSISTENT,
};

export function streamConnection(url: string): Connect {
  return (video, fail) => {
    const hls = new Hls(CONFIG);
    let [live, idle] = [false, false];
    hls.on(Hls.Events.LEVEL_LOADED, (_event, { details }) => {
      live ||= details.live;
    });
    hls.on(Hls.Events.ERROR, (_event, { fatal, error }) => {
      if (fatal) fail(error.message.replace(/https?:\/\/127\.0\.0\.1\S*/g, 'the stream'));
    });
    hls.loadSource(new URL(url, document.baseURI).href);
    hls.attachMedia(video);
    return {
      get live() {
        return live;
      },
      setIdle(wanted) {
        if (!live || idle === wanted) return;
        idle = wanted;
        if (idle) hls.pauseBuffering();
        else hls.resumeBuffering();
      },
      close: () => hls.destroy(),
    };
  };
}
