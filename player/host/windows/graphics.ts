/** How a window is drawn on a machine with no graphics card. */
import { readdirSync } from 'node:fs';

/** In /dev: the kernel's own drivers, Nvidia's, WSL's, and those of ARM boards. */
const CARD_DEVICE = /^(dri|nvidia|nvhost|dxg|mali|kgsl|galcore|pvr|vchiq)/;

function devices(): string[] | null {
  try {
    return process.platform === 'linux' ? readdirSync('/dev') : null;
  } catch {
    return null;
  }
}

/** Chromium's switches, as names and values. None where there is a card, or no way to tell. */
export function softwareSwitches(names = devices()): [name: string, value?: string][] {
  if (!names || names.some((name) => CARD_DEVICE.test(name))) return [];
  return [
    // Mesa draws models half as fast again as SwiftShader, which Chromium still turns to where Mesa is missing.
    ['use-angle', 'gl'],
    ['ignore-gpu-blocklist'],
    // Else Mesa would also put the window together, with a shader for what is a plain copy.
    ['disable-gpu-compositing'],
  ];
}
