import {
  anyOf,
  isBoolean,
  isName,
  isNumber,
  isStep,
  listOf,
  numbers,
  oneOf,
  optional,
  orNull,
  recordOf,
  shaped,
} from '../../util/shapes.ts';

const isClocks = recordOf(shaped({ appearedAt: isNumber, movingSince: isNumber }));
const isWaits = recordOf(shaped({ idleSince: isNumber, displayedAt: orNull(isNumber) }));
const isPointer = shaped({ x: isNumber, y: isNumber });

const isView = shaped({
  center: numbers(3),
  turn: numbers(4),
  distance: (value) => isNumber(value) && (value as number) > 0,
  thrown: orNull(shaped({ axis: numbers(3), radiansPerSecond: isNumber, since: isNumber })),
});

const isLook = shaped({
  light: numbers(3),
  polygons: oneOf('fill', 'lines', 'points'),
  lighting: isBoolean,
  textures: isBoolean,
  backFaces: isBoolean,
  pointScale: isNumber,
  alphaCutOff: orNull(isNumber),
  opacity: orNull(isNumber),
});

const isDeparture = shaped({
  step: isStep,
  clocks: isClocks,
  waits: isWaits,
  at: isNumber,
  transition: shaped({ style: oneOf('fade', 'slide', 'zoom'), seconds: isNumber, ease: isName }),
  backwards: isBoolean,
});

export const isSnapshot = shaped({
  state: shaped({
    step: isStep,
    enteredAt: isNumber,
    clocks: isClocks,
    waits: isWaits,
    departures: listOf(isDeparture),
    autoRunFrom: orNull(isNumber),
    pausedAt: orNull(isNumber),
    pausedSeconds: isNumber,
  }),
  view: orNull(isView),
  glide: orNull(shaped({ from: isView, since: isNumber })),
  viewing: shaped({ look: isLook, lookBefore: optional(isLook), pointer: isPointer }),
  black: isBoolean,
});

export const isRemoteCommand = anyOf(
  shaped({ type: oneOf('key'), key: isName }),
  shaped({ type: oneOf('go'), step: isStep }),
);

export const isDeviceInput = anyOf(
  shaped({ type: oneOf('key'), key: isName }),
  shaped({ type: oneOf('wheel'), pixels: isNumber }),
  shaped({
    type: oneOf('mouse', 'touch'),
    phase: oneOf('down', 'move', 'up'),
    pointerId: Number.isInteger,
    buttons: Number.isInteger,
    x: isNumber,
    y: isNumber,
  }),
);
