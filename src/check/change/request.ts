// The types that say which change is to be judged, and where its versions of the manual are.

export interface ChangeRequest {
  root?: string;
  /** A folder, a revision, or a range of revisions such as `main..topic`. */
  since?: string;
  /** Whether the later version is git's index, instead of the working files. */
  staged?: boolean;
  /** The name of a Subversion transaction in the repository that is the working directory. */
  transaction?: string;
}

export interface Range {
  from: string;
  to: string;
  /** Whether it was written `from...to`, which starts where `to` branched off from `from`. */
  startsAtFork: boolean;
}

/** The folders that hold one manual before and after a change. They may be temporary copies. */
export interface Versions {
  /** The manual's folder as the user knows it. */
  root: string;
  /** The earlier versions. A new manual has none, and a merge has one for each parent. */
  before: string[];
  /** The later version, or `undefined` if the change removes the manual. */
  after: string | undefined;
}
