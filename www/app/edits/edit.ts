// An edit: a pure function that gives the changed project, with the name under which it is undone.

import type { JobEdits, OpenProject, Project } from '../project/project';

export interface Edit {
  name: string;
  /** Whatever it does not change must keep its identity, which tells the store what need not be recomputed. */
  apply(open: OpenProject): Project;
}

/** An edit of how the job differs from its files. */
export const editJob = (name: string, change: (edits: JobEdits, open: OpenProject) => Partial<JobEdits>): Edit => ({
  name,
  apply: (open) => ({ ...open.project, edits: { ...open.project.edits, ...change(open.project.edits, open) } }),
});
