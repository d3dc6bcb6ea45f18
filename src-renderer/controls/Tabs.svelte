<!-- A row of tabs, with room for tools at its right, above the chosen tab's panel. It fills a flex column. -->
<script lang="ts" generics="Value extends string">
  import { Tabs } from 'bits-ui';
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    value: Value;
    tabs: readonly { value: Value; label: string }[];
    tools?: Snippet;
    children: Snippet<[Value]>;
  }

  let { label, value = $bindable(), tabs, tools, children }: Props = $props();
</script>

<Tabs.Root class="tabs" bind:value={() => value, (chosen) => (value = chosen as Value)}>
  <div class="bar row">
    <Tabs.List class="tabs-list" aria-label={label}>
      {#each tabs as tab (tab.value)}
        <Tabs.Trigger class="plain tabs-tab" value={tab.value}>{tab.label}</Tabs.Trigger>
      {/each}
    </Tabs.List>
    {@render tools?.()}
  </div>
  {#key value}
    <Tabs.Content class="tabs-panel" {value} tabindex={-1}>{@render children(value)}</Tabs.Content>
  {/key}
</Tabs.Root>

<style>
  .bar {
    flex: none;
    padding: 0 var(--tabs-inset, 0);
    border-bottom: 1px solid var(--border);
  }
  :global {
    .tabs,
    .tabs-panel {
      display: flex;
      flex: 1;
      flex-direction: column;
      min-width: 0;
      min-height: 0;
      outline: none;
    }
    .tabs-panel > * {
      --tabs-inset: 0;
    }
    .tabs-list {
      display: flex;
      flex: 1;
      gap: 20px;
    }
    .tabs-tab {
      height: 40px;
      color: var(--text-muted);
      font-weight: 500;
      white-space: nowrap;
      outline-offset: -2px;
    }
    .tabs-tab:hover {
      color: var(--text);
    }
    .tabs-tab[data-state='active'] {
      color: var(--text);
      box-shadow: inset 0 -2px var(--accent);
    }
  }
</style>
