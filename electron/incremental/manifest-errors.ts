import { InputError } from '../../shared/problem.ts';

/** A file in the destination that a build may not change. */
export class ForeignFile extends InputError {
  constructor(
    readonly uri: string,
    readonly wasOurs: boolean,
    /** True when the build has nothing new for the file, so that the edit stands in the way of nothing. */
    readonly isUpToDate = false,
  ) {
    super(
      `${uri} ${wasOurs ? 'has been edited since Stacsmith wrote it' : 'was not written by Stacsmith'}, so it is left as it is`,
      'Move it elsewhere, or export to another folder.',
      wasOurs ? 'edited-file' : 'foreign-file',
    );
  }
}

/** Two different files were meant for one path. */
export class PathTaken extends InputError {
  constructor(uri: string) {
    super(
      `two files would be written to ${uri}`,
      'Give their Items a folder each, or the files different names.',
      'path-taken',
    );
  }
}
