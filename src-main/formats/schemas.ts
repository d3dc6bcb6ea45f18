import * as z from 'zod';
import { READ_OPTIONS, type OptionDeclaration, type ReadOptions } from './read-options.ts';
import { LAYOUTS, type Layout, type WriteOptions } from './write-options.ts';

function valueSchema({ values }: OptionDeclaration): z.ZodType {
  if (values === 'text') return z.string();
  if (values === 'count') return z.int().min(0);
  return values === 'list' ? z.array(z.string()) : z.enum(values);
}

export const readOptionsSchema = z.strictObject(
  Object.fromEntries(Object.entries(READ_OPTIONS).map(([name, option]) => [name, valueSchema(option).optional()])),
) as z.ZodType<ReadOptions, ReadOptions>;

export const writeOptionsSchema = z.strictObject({
  multiple: z.int().min(0).optional(),
  layout: z.enum(Object.keys(LAYOUTS) as Layout[]).optional(),
  notApplicable: z.boolean().optional(),
}) satisfies z.ZodType<WriteOptions>;
