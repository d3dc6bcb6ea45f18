<!-- The toolbar that starts an analysis of the data in view. -->
<script lang="ts">
  import ChartColumn from '@lucide/svelte/icons/chart-column';
  import ChartScatter from '@lucide/svelte/icons/chart-scatter';
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import Grid from '@lucide/svelte/icons/grid-2x2-plus';
  import Shapes from '@lucide/svelte/icons/shapes';
  import Button from '../controls/Button.svelte';
  import Menu from '../controls/Menu.svelte';
  import { ANALYSES } from '../dialogs/catalogue.ts';
  import { startAnalysis } from './start-analysis.ts';
  import { project } from '../state/project.svelte.ts';

  const GROUPS = [
    { group: 'Impute', icon: Grid },
    { group: 'Describe', icon: ChartColumn },
    { group: 'Regression', icon: ChartScatter },
    { group: 'More models', icon: Shapes },
  ];

  const disabled = $derived(project.dataSets.length === 0);
  const itemsOf = (group: string) =>
    ANALYSES.filter((entry) => entry.group === group).map((entry) => ({ ...entry, run: () => startAnalysis(entry) }));
</script>

<div class="toolbar row" role="group" aria-label="New analysis">
  {#each GROUPS as { group, icon } (group)}
    {@const items = itemsOf(group)}
    {#if items.length === 1}
      <Button variant="quiet" {icon} {disabled} title={items[0].hint} onclick={items[0].run}>{group}</Button>
    {:else}
      <Menu {items}>
        {#snippet trigger(attributes)}
          <Button {...attributes} variant="quiet" {icon} {disabled}>
            {group}<ChevronDown size={13} aria-hidden="true" />
          </Button>
        {/snippet}
      </Menu>
    {/if}
  {/each}
</div>

<style>
  .toolbar {
    gap: 0;
  }
  .toolbar :global(button > svg:first-child) {
    color: var(--accent);
  }
  :global(:has(> [role='menubar'])) + .toolbar {
    padding-left: var(--space-2);
    border-left: 1px solid var(--border-strong);
  }
</style>
