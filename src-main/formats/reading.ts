import { Refusal } from '../../src-engine/results/mistake.ts';
import type { Table } from '../../src-engine/table/table.ts';
import type { FileSource } from './bytes/file-source.ts';
import { asFlags, type ReadOptions } from './read-options.ts';

/** Something that the file itself cannot settle. Reading again with a choice's options merged in settles it. */
export interface Question {
  text: string;
  /** The first is the one that a provisional table takes. */
  choices: { label: string; options: ReadOptions }[];
}

/** A column that is text only because of a few stray cells. Merging in `options` makes those cells missing. */
export interface Offer {
  column: string;
  text: string;
  options: ReadOptions;
}

/** What a reader tells besides the table. */
export interface Findings {
  /** Every repair, a sentence each. */
  notes: string[];
  questions: Question[];
  offers: Offer[];
  /** The sheets of a workbook or the members of a transport file. */
  sheets: string[];
  /** The options in force, whether given or detected. */
  used: ReadOptions;
}

export interface ReadResult extends Findings {
  table: Table;
}

/** The contract of every format's reader. */
export type Reader = (file: FileSource, options: ReadOptions, findings: Findings) => Table | Promise<Table>;

/** The message names the flags that settle each question. */
export class OpenQuestions extends Refusal {
  constructor(fileName: string, questions: Question[]) {
    super(
      questions.map(({ text, choices }) => {
        const mends = choices.map(({ label, options }) => `${asFlags(options)} for ${label}`);
        return { severity: 'error', message: `${fileName}: ${text} Give ${mends.join(', or ')}.` };
      }),
    );
  }
}

/** An offer as the command line words it. */
export const describeOffer = ({ text, options }: Offer): string =>
  `${text} To treat them as missing, give ${asFlags(options)}.`;
