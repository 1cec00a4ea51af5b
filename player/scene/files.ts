import type { FoundFile } from '../contract.ts';

/** How the scene reaches a show's files. Both reject with a `ProblemError`. */
export interface Files {
  /** A file that the show names, or that the file `beside` names. */
  find(name: string, beside?: FoundFile): Promise<FoundFile>;
  read(file: FoundFile): Promise<ArrayBuffer>;
}
