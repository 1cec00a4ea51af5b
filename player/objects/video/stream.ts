/** Plays HLS streams with hls.js, or else with the browser's own player. */
import Hls, { type HlsConfig, type LoadPolicy } from 'hls.js';
import workerPath from 'hls.js/dist/hls.worker.js?url';
import { type Connect, fileConnection } from './video-link.ts';

/** Retries a lost connection every second or two, while the buffered video plays on. */
const RETRY_POLICY: LoadPolicy = {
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
  // A live stream that falls this many segments behind, as it does after a pause, skips to the present.
  liveMaxLatencyDurationCount: 6,
  // This is the default, but hls.js requires it to be stated along with the limit above.
  liveSyncDurationCount: 3,
  fragLoadPolicy: RETRY_POLICY,
  playlistLoadPolicy: RETRY_POLICY,
};

/** hls.js needs Media Source Extensions, which an iPhone has only from iOS 17.1. Safari plays HLS by itself, though. */
function nativeConnection(url: string): Connect {
  return (video, fail) => {
    if (!video.canPlayType('application/vnd.apple.mpegurl')) fail('this browser cannot play HLS streams');
    return {
      ...fileConnection(url)(video, fail),
      get live() {
        return video.duration === Infinity;
      },
    };
  };
}

export function streamConnection(url: string): Connect {
  if (!Hls.isSupported()) return nativeConnection(url);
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
