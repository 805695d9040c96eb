// The lessons, in the order of teaching. Each is fetched when it is opened.

import type { OpenLesson } from './lesson/lesson';

export interface LessonEntry {
  /** Its name in links. */
  id: string;
  title: string;
  question: string;
  /** Path data in a 64 by 40 box: one shape to fill, and lines over it. */
  icon: [shape: string, lines: string];
  load(): Promise<{ open: OpenLesson }>;
}

export const CHAPTERS: { title: string; lessons: LessonEntry[] }[] = [
  {
    title: 'Meet the problem',
    lessons: [
      {
        id: 'glass',
        title: 'Broken glass',
        question: 'Can you put a pane together before the computer does?',
        icon: ['M12 5h22l-5 14-17 7zM38 4h15v21L33 18zM12 30l17-8 7 14H12zM34 23l19 7v7H41z', ''],
        load: () => import(/* webpackChunkName: "glass" */ './glass/game'),
      },
      {
        id: 'no-fit',
        title: 'No-fit polygons',
        question: 'How does a computer know that two shapes overlap?',
        icon: ['M28 13h18v14H28z', 'M18 13l6-9h22l4 9v14l-4 9H24l-6-9zM18 20L6 14v12z'],
        load: () => import(/* webpackChunkName: "no-fit" */ './no-fit/playground'),
      },
    ],
  },
  {
    title: 'Find a good answer quickly',
    lessons: [
      {
        id: 'hole-first',
        title: 'Holes first',
        question: 'Big parts leave holes. How are they found and filled?',
        icon: ['M8 5h30v30H8zM15 12v16h16V12zM41 35V12l16 23z', 'M19 16h8v8h-8z'],
        load: () => import(/* webpackChunkName: "hole-first" */ './methods/hole-first'),
      },
      {
        id: 'one-pass',
        title: 'One pass',
        question: 'Where does the next part waste the least space?',
        icon: ['M6 35V15h9v11h12v9zM58 5v17L41 5z', 'M6 5h52v30H6zM21 11h15l14 14v4H33v-9H21z'],
        load: () => import(/* webpackChunkName: "one-pass" */ './methods/one-pass'),
      },
      {
        id: 'tabu',
        title: 'Tabu search',
        question: 'How do you improve a layout without going round in circles?',
        icon: ['M8 35V11h6v6h6v6h6v6h6v6z', 'M40 13a9 9 0 1 0 18 0 9 9 0 1 0-18 0M43 19L55 7'],
        load: () => import(/* webpackChunkName: "tabu" */ './methods/tabu'),
      },
      {
        id: 'overlap',
        title: 'Overlap search',
        question: 'What if parts may overlap, for a while?',
        icon: ['M8 8h26v22H8zM26 36l14-24 16 24z', 'M19 19l22 9'],
        load: () => import(/* webpackChunkName: "overlap" */ './methods/overlap'),
      },
    ],
  },
  {
    title: 'Prove it, or let a model decide',
    lessons: [
      {
        id: 'dotted-board',
        title: 'The dotted board',
        question: 'With only a few places allowed, can all be ruled out?',
        icon: ['M8 34V10l24 24z', 'M20 10h.5M32 10h.5M44 10h.5M56 10h.5M32 22h.5M44 22h.5M56 22h.5M44 34h.5M56 34h.5'],
        load: () => import(/* webpackChunkName: "dotted-board" */ './methods/dotted-board'),
      },
      {
        id: 'slices',
        title: 'Slices, branch and bound',
        question: 'Left, right, above or below: how is every case covered?',
        icon: ['M24 14h16v12H24z', 'M24 14L14 4M40 14L50 4M24 26L14 36M40 26l10 10'],
        load: () => import(/* webpackChunkName: "slices" */ './methods/slices'),
      },
      {
        id: 'containment',
        title: 'Containment',
        question: 'Which small parts should go into which hole?',
        icon: ['M6 5h52v30H6zM11 10v20h20V10zM37 30h16V11z', 'M14 20h7v7h-7zM21 13h7v7h-7z'],
        load: () => import(/* webpackChunkName: "containment" */ './methods/containment'),
      },
      {
        id: 'circles',
        title: 'Circles',
        question: 'Can a few circles stand in for a shape?',
        icon: [
          'M8 36V4l50 32z',
          'M8 24.3a11.7 11.7 0 1 0 23.4 0 11.7 11.7 0 1 0-23.4 0M30.5 29.6a6.4 6.4 0 1 0 12.8 0 6.4 6.4 0 1 0-12.8 0',
        ],
        load: () => import(/* webpackChunkName: "circles" */ './methods/circles'),
      },
    ],
  },
  {
    title: 'Last of all, compare them',
    lessons: [
      {
        id: 'race',
        title: 'The race',
        question: 'Same job, same budget: which method wastes the least?',
        icon: ['', 'M6 4v32h52M10 30h6V18h10v-6h12V8h20M10 33h16V23h32'],
        load: () => import(/* webpackChunkName: "race" */ './race/race'),
      },
    ],
  },
];

export const LESSONS = CHAPTERS.flatMap(({ lessons }) => lessons);
