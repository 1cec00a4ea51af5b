import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Volume } from '../../../schema/show/show.ts';
import type { ObjectLoader } from '../../scene/object-content.ts';

export const loadVolumeContent: ObjectLoader<Volume>['load'] = async () => {
  throw new ProblemError('not-played', '<volume> is not played yet', 'The rest of the show plays without it.');
};
