<!-- A variable's values, each with its count and a field for its label. -->
<script lang="ts">
  import { formatCount } from '../../src-engine/results/words.ts';
  import type { ValueLabel } from '../../src-engine/table/table.ts';
  import type { Levels, VariableView } from '../../src-main/workbench/api/api.ts';
  import { labelOf } from './cell-text.ts';

  interface Props {
    variable: VariableView;
    levels: Levels['levels'];
    onchange: (labels: ValueLabel[]) => Promise<unknown>;
  }

  const { variable, levels, onchange }: Props = $props();
  const commonest = $derived(Math.max(...levels.map(({ count }) => count)));

  // The next label may be typed before the last has come back from the main process.
  let labels = $derived(variable.valueLabels ?? []);

  function relabel(value: ValueLabel['value'], typed: string) {
    const others = labels.filter((other) => other.value !== value);
    labels = typed.trim() ? [...others, { value, label: typed.trim() }] : others;
    void onchange(labels);
  }
</script>

<table class="small">
  <thead class="muted"><tr><th>Value</th><th>Label</th><th>Rows</th></tr></thead>
  <tbody>
    {#each levels as { value, count } (value)}
      <tr>
        <td class="value truncate" title={String(value)}>{value}</td>
        <td class="label">
          <input
            class="input"
            aria-label="Label of {value}"
            value={labelOf(variable, value) ?? ''}
            onchange={(event) => relabel(value, event.currentTarget.value)}
          />
        </td>
        <td class="count" style:--length="{(100 * count) / commonest}%">{formatCount(count)}</td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    border-collapse: collapse;
  }
  th {
    font-weight: 500;
    text-align: left;
  }
  th,
  td {
    padding: 2px var(--space-2) 2px 0;
  }
  tr > :last-child {
    padding-right: 0;
    text-align: right;
  }
  .value {
    max-width: 96px;
  }
  input {
    min-height: 26px;
    padding: 2px 6px;
  }
  .count {
    min-width: 52px;
    background: linear-gradient(to left, var(--observed) var(--length), transparent 0) right bottom 3px / 100% 2px
      no-repeat;
    font-variant-numeric: tabular-nums;
  }
</style>
