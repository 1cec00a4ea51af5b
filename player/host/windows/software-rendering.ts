/** Chooses how a window is drawn on a machine with no graphics card. */
import { readdirSync } from 'node:fs';

/** Matches the graphics devices in /dev: the kernel's own drivers, Nvidia's, WSL's, and those of ARM boards. */
const CARD_DEVICE = /^(dri|nvidia|nvhost|dxg|mali|kgsl|galcore|pvr|vchiq)/;

function devices(): string[] | null {
  try {
    return process.platform === 'linux' ? readdirSync('/dev') : null;
  } catch {
    return null;
  }
}

/** Returns Chromium's switches for drawing in software, or none if there is a card or no way to find out. */
export function softwareSwitches(names = devices()): [name: string, value?: string][] {
  if (!names || names.some((name) => CARD_DEVICE.test(name))) return [];
  return [
    // Mesa draws models 1.5 times as fast as SwiftShader. Chromium still falls back to that if Mesa is missing.
    ['use-angle', 'gl'],
    ['ignore-gpu-blocklist'],
    // Without this, Mesa would also composite the window, and use a shader for what is a plain copy.
    ['disable-gpu-compositing'],
  ];
}
