<!-- A row for each variable: its share missing, then its place in each of the commonest patterns. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import { counted, formatCount, listed } from '../../src-engine/results/words.ts';
  import type { DataSetView } from '../../src-main/workbench/api/api.ts';
  import Empty from '../controls/Empty.svelte';
  import Gradual from '../controls/Gradual.svelte';
  import Notice from '../controls/Notice.svelte';
  import ProgressBar from '../controls/ProgressBar.svelte';
  import Scroller from '../controls/Scroller.svelte';
  import { call } from '../state/client.ts';
  import { fetched } from '../state/fetched.svelte.ts';
  import { share } from '../state/words.ts';

  const { dataSet }: { dataSet: DataSetView } = $props();

  const STEP = 22;
  /** Taken by the names, the bars and the margins. */
  const BESIDE_PATTERNS = 440;

  let width = $state(0);
  const loaded = fetched(
    () => dataSet.revision,
    () => call('missingPatterns', { dataSet: dataSet.name }),
  );
  const patterns = $derived(
    loaded.value?.patterns.slice(0, Math.max(5, Math.floor((width - BESIDE_PATTERNS) / STEP))) ?? [],
  );
  const members = $derived(patterns.map(({ missing }) => new Set(missing)));

  function squares(position: number, missing: boolean) {
    const side = STEP - 3;
    return members
      .map((set, i) => (set.has(position) === missing ? `M${i * STEP} 1.5h${side}v${side}h${-side}z` : ''))
      .join('');
  }
</script>

{#snippet figure(value: string, meaning: string)}
  <div>
    <dt>{value}</dt>
    <dd class="muted">{meaning}</dd>
  </div>
{/snippet}

<div bind:clientWidth={width}></div>
{#if loaded.error}
  <div class="page"><Notice level="error">{loaded.error}</Notice></div>
{:else if !loaded.value}
  <div class="page"><ProgressBar label="Finding the patterns" /></div>
{:else if loaded.value.variables.length === 0}
  <Empty icon={CircleCheck} title="Nothing is missing">
    <p class="muted">If codes such as -9 stand for missing answers, the check-up will find them.</p>
  </Empty>
{:else}
  {@const { rowCount, completeRows, variables, patternCount } = loaded.value}
  {@const cells = variables.reduce((sum, { missing }) => sum + missing, 0)}
  <Scroller label="Missing data">
    <div class="page">
      <dl class="figures">
        {@render figure(share(cells, rowCount * dataSet.variableCount), 'of all cells are missing')}
        {@render figure(
          `${formatCount(variables.length)} of ${formatCount(dataSet.variableCount)}`,
          'variables have gaps',
        )}
        {@render figure(formatCount(completeRows), `rows are complete (${share(completeRows, rowCount)})`)}
        {@render figure(formatCount(patternCount), patternCount === 1 ? 'pattern' : 'different patterns')}
      </dl>

      <div class="line top">
        <div class="shares">
          <h2>Share missing</h2>
          <p class="small muted">
            Before any imputation. A question that was skipped by design counts as missing here; the check-up finds
            those.
          </p>
        </div>
        <div>
          <h2>The commonest patterns</h2>
          <p class="small muted">A column is one pattern, under its number of rows. Filled squares are missing.</p>
          <ul class="counts bare-list" aria-label="Patterns">
            {#each patterns as { rows, missing }, index (index)}
              {@const names = listed(missing.map((position) => variables[position].name))}
              {@const words = `${counted(rows, 'row')} with ${names || 'nothing'} missing`}
              <li title={words} aria-label={words} style:width="{STEP}px">
                <span class="count muted">{formatCount(rows)}</span>
                <span class="column" style:height="{Math.max(1, (36 * rows) / patterns[0].rows)}px"></span>
              </li>
            {/each}
          </ul>
        </div>
      </div>

      <div role="list" aria-label="Share missing by variable">
        <Gradual items={[...variables.entries()].reverse()} step={100}>
          {#snippet children([position, { name, missing }])}
            <div class="line variable" role="listitem" title="{name}: {formatCount(missing)} missing">
              <span class="truncate">{name}</span>
              <span class="track"><span style:width="{(100 * missing) / rowCount}%"></span></span>
              <span class="percent small">{share(missing, rowCount)}</span>
              <svg width={STEP * patterns.length} height={STEP} aria-hidden="true">
                <path d={squares(position, false)} fill="var(--surface-hover)" />
                <path d={squares(position, true)} fill="var(--text-muted)" />
              </svg>
            </div>
          {/snippet}
        </Gradual>
      </div>
    </div>
  </Scroller>
{/if}

<style>
  .page {
    padding: 20px var(--space-5) var(--space-6);
  }
  .figures {
    display: grid;
    grid-template-columns: repeat(4, 1fr);
    gap: var(--space-3);
    margin: 0 0 var(--space-5);
  }
  .figures div {
    padding: 10px 14px;
    border-radius: var(--radius-large);
    background: var(--surface-sunken);
  }
  dt {
    font-size: var(--text-title);
    font-weight: 600;
  }
  dd {
    margin: 0;
    font-size: var(--text-small);
  }
  .line {
    display: grid;
    grid-template-columns: 140px 150px 82px 1fr;
    align-items: center;
  }
  .top {
    align-items: start;
  }
  .shares {
    grid-column: span 3;
    padding-right: 48px;
  }
  .variable {
    font-size: 13px;
  }
  .variable:hover {
    color: var(--accent);
  }
  .counts {
    display: flex;
    align-items: flex-end;
    margin: var(--space-2) 0 var(--space-1);
  }
  .counts li {
    display: flex;
    flex-direction: column;
    align-items: center;
    gap: 3px;
    padding-right: 3px;
  }
  .count {
    font-size: 10.5px;
    rotate: 180deg;
    writing-mode: vertical-rl;
  }
  .column {
    width: 100%;
    background: var(--observed);
  }
  .track {
    height: 8px;
    margin-left: var(--space-2);
    overflow: hidden;
    border-radius: 4px;
    background: var(--surface-hover);
  }
  .track span {
    display: block;
    min-width: 2px;
    height: 100%;
    background: var(--observed);
  }
  .percent {
    padding-right: var(--space-6);
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
</style>
