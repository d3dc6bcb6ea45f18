<!-- The variables or terms in a box. They can be selected, dragged elsewhere and deleted. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { formatCount } from '../../../src-engine/results/words.ts';
  import { matches } from '../../data/search.ts';
  import { Picking } from './picking.svelte.ts';
  import Placeholder from './Placeholder.svelte';
  import { getSheet } from './sheet.svelte.ts';
  import { getTray } from './tray.svelte.ts';

  const MOST_SHOWN = 120;

  interface Chip {
    /** The variable's name as the data spell it, or else the item as typed. */
    key: string;
    label: string;
  }

  interface Props {
    label: string;
    chips: readonly Chip[];
    placeholder?: string;
    onremove?: (keys: string[]) => void;
    /** The setup without these, for a drag that moves them to another box. */
    without?: (keys: string[]) => string;
  }

  const { label, chips, placeholder, onremove, without }: Props = $props();
  const id = $props.id();
  const sheet = getSheet();
  const tray = getTray();

  // The search of the variable list reaches those that there is no room for.
  const found = $derived(
    chips.length > MOST_SHOWN
      ? chips.filter(({ key }) => matches(sheet.variable(key) ?? { name: key }, tray.query))
      : chips,
  );
  const shown = $derived(found.slice(0, MOST_SHOWN));
  const picking = new Picking(tray, () => found.map(({ key }) => key));

  function remove(keys: string[], event: Event) {
    event.stopPropagation();
    const box = (event.target as Element).closest<HTMLElement>('[data-box]');
    if (keys.length === chips.length) box?.focus();
    onremove?.(keys);
    tray.select([]);
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.key === 'Delete' || event.key === 'Backspace') remove(picking.current, event);
    else if (picking.press(event))
      document.getElementById(`${id}-${picking.cursor}`)?.scrollIntoView({ block: 'nearest' });
  }

  function startDrag(event: DragEvent, index: number) {
    const keys = picking.with(index);
    const names = keys.filter((key) => sheet.variable(key));
    const from = event.currentTarget as HTMLElement;
    tray.startDrag(event, { names, from, without: without && (() => without(names)), remove: () => onremove?.(keys) });
  }
</script>

{#if shown.length > 0}
  <div
    class="chips"
    role="listbox"
    tabindex="0"
    aria-label={label}
    aria-multiselectable="true"
    aria-orientation="horizontal"
    aria-activedescendant={picking.cursor < shown.length ? `${id}-${picking.cursor}` : undefined}
    {onkeydown}
  >
    {#each shown as chip, index (index)}
      <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus (the list takes the keys) -->
      <div
        id="{id}-{index}"
        class={['chip', { cursor: index === picking.cursor }]}
        role="option"
        draggable="true"
        title={sheet.variable(chip.key)?.label}
        aria-selected={tray.selected.has(chip.key)}
        onclick={(event) => picking.click(event, index)}
        ondragstart={(event) => startDrag(event, index)}
        ondragend={() => (tray.drag = undefined)}
      >
        <span class="truncate">{chip.label}</span>
        {#if onremove}
          <span class="remove" aria-hidden="true" title="Remove" onclick={(event) => remove([chip.key], event)}>
            <X size={12} />
          </span>
        {/if}
      </div>
    {/each}
  </div>
{/if}
{#if shown.length < chips.length}
  <Placeholder>{formatCount(chips.length - shown.length)} more: search the list to find them</Placeholder>
{:else if chips.length === 0}
  <Placeholder>{placeholder}</Placeholder>
{/if}

<style>
  .chips {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    align-content: flex-start;
    gap: 3px;
    max-height: 168px;
    padding: 3px;
    overflow: auto;
    outline: none;
    user-select: none;
  }
  .chip {
    display: flex;
    align-items: center;
    max-width: 100%;
    height: 24px;
    padding: 0 7px;
    border-radius: 4px;
    background: var(--surface-hover);
    font-size: 12.5px;
    cursor: grab;
  }
  .chip[aria-selected='true'] {
    background: var(--accent);
    color: var(--on-accent);
  }
  .chips:focus-visible .cursor {
    outline: 2px solid var(--accent);
    outline-offset: 1px;
  }
  .remove {
    display: grid;
    place-items: center;
    align-self: stretch;
    width: 20px;
    margin: 0 -7px 0 1px;
    opacity: 0.6;
    cursor: pointer;
  }
  .remove:hover {
    opacity: 1;
  }
</style>
