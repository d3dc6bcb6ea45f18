<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import type { ResultTable } from '../../src-engine/results/document.ts';
  import { layOut, type LaidCell } from '../../src-engine/results/report/table-layout.ts';
  import { formatCount } from '../../src-engine/results/words.ts';
  import Button from '../controls/Button.svelte';
  import { copyTable } from '../exports/clipboard.ts';

  const { table, hideTitle }: { table: ResultTable; hideTitle: boolean } = $props();
  const id = $props.id();

  const FIRST_ROWS = 100;
  const MORE_ROWS = 1000;

  let shown = $state(FIRST_ROWS);
  let [room, needed] = $state([0, 0]);
  const rows = $derived(layOut(table));
  const headings = $derived(rows.filter(([cell]) => cell?.heading));
  const body = $derived(rows.slice(headings.length, headings.length + shown));
  const hidden = $derived(table.rows.length - body.length);

  const typeset = ({ text, value }: LaidCell) => (value === undefined ? text : text.replaceAll('-', '−'));
</script>

<div class={['block', { narrow: table.columns.length < 4 }]}>
  <div class={['heading row', { raised: hideTitle }]}>
    <h3 {id} class={hideTitle ? 'visually-hidden' : 'grow'}>{table.title}</h3>
    <Button small variant="quiet" icon={Copy} label="Copy this table" onclick={() => copyTable(table)} />
  </div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="sideways" tabindex={needed > room ? 0 : undefined} bind:clientWidth={room}>
    <table aria-labelledby={id} class={{ dense: table.columns.length > 8 }} bind:clientWidth={needed}>
      <thead>
        {#each headings as row, i (i)}
          <tr>
            {#each row as { text, span, align, ruleBelow }, j (j)}
              <svelte:element this={text ? 'th' : 'td'} colspan={span} class={[align, { ruled: ruleBelow }]}>
                {text}
              </svelte:element>
            {/each}
          </tr>
        {/each}
      </thead>
      <tbody>
        {#each body as row, i (i)}
          <tr>
            {#each row as cell, j (j)}<td class={[cell.align, { long: cell.text.length > 24 }]}>
                {typeset(cell)}
              </td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
  {#if hidden > 0}
    <div class="more row">
      <Button small onclick={() => (shown += MORE_ROWS)}>Show more rows</Button>
      <span class="small muted">{formatCount(body.length)} of {formatCount(table.rows.length)} are shown</span>
    </div>
  {/if}
  {#each table.footnotes as footnote, index (index)}<p class="small muted">{footnote}</p>{/each}
</div>

<style>
  .block {
    grid-column: 1 / -1;
    width: fit-content;
    min-width: 100%;
    /* A wide table may use all of the pane. */
    max-width: calc(100cqw - 2 * var(--space-5));
  }
  .narrow {
    min-width: 56%;
  }
  /* The table sets the width; its title and footnotes wrap to that. */
  .heading,
  p {
    contain: inline-size;
    overflow-wrap: anywhere;
  }
  .heading {
    justify-content: flex-end;
    margin-bottom: var(--space-1);
  }
  /* Beside the section's heading, which says the same as the title. */
  .raised {
    margin-top: -30px;
    pointer-events: none;
  }
  .raised > :global(button) {
    pointer-events: auto;
  }
  .sideways {
    margin-bottom: 6px;
    overflow-x: auto;
  }
  table {
    --padding: 12px;
    width: 100%;
    border-block: 1px solid var(--text-muted);
    border-collapse: collapse;
    font-size: 13px;
  }
  .dense {
    --padding: 7px;
    font-size: 12.5px;
  }
  th,
  td {
    padding: 5px var(--padding);
  }
  th {
    font-weight: 500;
    line-height: 1.25;
    vertical-align: bottom;
  }
  td {
    vertical-align: baseline;
    white-space: nowrap;
  }
  .long {
    min-width: 170px;
    overflow-wrap: anywhere;
    white-space: normal;
  }
  .ruled {
    border-bottom: 1px solid var(--border-strong);
  }
  /* Shorter than its columns, so that neighbouring groups stand apart. */
  .center.ruled {
    border-bottom: 0;
    background: linear-gradient(var(--border-strong) 0 0) bottom / calc(100% - 2 * var(--padding)) 1px no-repeat;
  }
  tbody tr:hover {
    background: var(--surface-sunken);
  }
  .left {
    text-align: left;
  }
  td.right {
    font-variant-numeric: tabular-nums;
  }
  .right {
    text-align: right;
  }
  .more {
    margin-bottom: 6px;
  }
</style>
