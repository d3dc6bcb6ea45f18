// Finds variables by any words of their names and labels.

export function matches({ name, label }: { name: string; label?: string }, query: string): boolean {
  const text = `${name} ${label ?? ''}`.toLowerCase();
  return query
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}

/** Those that match, with a variable of just that name first. */
export function search<T extends { name: string; label?: string }>(
  variables: readonly T[],
  query: string,
): readonly T[] {
  const wanted = query.trim().toLowerCase();
  const isExact = ({ name }: T) => Number(name.toLowerCase() === wanted);
  return wanted ? variables.filter((one) => matches(one, wanted)).sort((a, b) => isExact(b) - isExact(a)) : variables;
}
