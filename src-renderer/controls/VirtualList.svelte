<!-- A list box that builds only the options in view. Arrows move through it; Enter or a click picks. -->
<script lang="ts" generics="Item">
  import { createVirtualizer } from '@tanstack/svelte-virtual';
  import { untrack, type Snippet } from 'svelte';
  import { indexAfterKey } from './keys.ts';

  interface Props {
    label: string;
    items: readonly Item[];
    itemHeight: number;
    active?: number;
    /** `again` is set for the second half of a double click. */
    onpick: (item: Item, again?: boolean) => void;
    children: Snippet<[Item]>;
  }

  let { label, items, itemHeight, active = $bindable(-1), onpick, children }: Props = $props();
  const id = $props.id();
  let list: HTMLElement | null = $state(null);
  const virtualizer = createVirtualizer({ count: 0, getScrollElement: () => list, estimateSize: () => itemHeight });
  const visible = $derived($virtualizer.getVirtualItems().filter(({ index }) => index < items.length));

  $effect(() => {
    const [count, size] = [items.length, itemHeight];
    untrack(() => {
      $virtualizer.setOptions({ count, overscan: 4, estimateSize: () => size });
      $virtualizer.measure();
    });
  });

  $effect(() => {
    if (active >= 0) untrack(() => $virtualizer.scrollToIndex(active));
  });

  function onkeydown(event: KeyboardEvent) {
    const next = indexAfterKey(event.key, active, items.length);
    if (next !== undefined) active = next;
    else if (['Enter', ' '].includes(event.key) && items[active]) onpick(items[active]);
    else return;
    event.preventDefault();
  }
</script>

<div
  bind:this={list}
  class="list"
  role="listbox"
  tabindex="0"
  aria-label={label}
  aria-activedescendant={visible.some(({ index }) => index === active) ? `${id}-${active}` : undefined}
  {onkeydown}
>
  <div class="sizer" style:height="{items.length * itemHeight}px">
    {#each visible as { index } (index)}
      <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus -->
      <div
        id="{id}-{index}"
        class="option row"
        role="option"
        aria-selected={index === active}
        aria-posinset={index + 1}
        aria-setsize={items.length}
        style:top="{index * itemHeight}px"
        style:height="{itemHeight}px"
        onclick={({ detail }) => onpick(items[(active = index)], detail > 1)}
      >
        {@render children(items[index])}
      </div>
    {/each}
  </div>
</div>

<style>
  .list {
    flex: 1;
    min-width: 0;
    min-height: 0;
    overflow-y: auto;
    outline-offset: -2px;
  }
  .sizer {
    position: relative;
  }
  .option {
    position: absolute;
    inset-inline: var(--space-1);
    padding: 0 var(--space-2);
    border-radius: var(--radius);
    cursor: pointer;
    user-select: none;
  }
  .option:hover {
    background: var(--surface-hover);
  }
  .option[aria-selected='true'] {
    background: var(--accent-tint);
  }
</style>
