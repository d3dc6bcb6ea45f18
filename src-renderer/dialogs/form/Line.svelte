<!-- One row of a builder: small controls that wrap, and the button that removes the row. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import Button from '../../controls/Button.svelte';
  import { keepFocusNear } from '../../controls/focus.ts';

  interface Props {
    /** What the row is, for screen readers. */
    label: string;
    /** Sets it off from the next, as an entry of a box. */
    ruled?: boolean;
    onremove?: () => void;
    children: Snippet;
  }

  const { label, ruled, onremove, children }: Props = $props();

  function remove(event: MouseEvent) {
    keepFocusNear(event);
    onremove?.();
  }
</script>

<div class={['line', { ruled }]} role="group" aria-label={label}>
  <div class="controls">{@render children()}</div>
  {#if onremove}<Button small variant="quiet" icon={X} label="Remove {label}" onclick={remove} />{/if}
</div>

<style>
  .line {
    --control-height: 28px;
    --frame-flex: 1 1 100%;
    display: flex;
    align-items: flex-start;
    gap: 2px;
    min-width: 0;
    font-size: 12.5px;
  }
  .ruled {
    padding: 6px 3px 6px 9px;
    border-bottom: 1px solid var(--border);
  }
  .controls {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    align-items: baseline;
    gap: var(--space-1) 6px;
    min-width: 0;
    line-height: 20px;
  }
  .controls :global(.input) {
    padding-block: 3px;
    padding-left: 7px;
  }
  .controls > :global(:is(b, span)) {
    max-width: 100%;
    padding-block: 4px;
    overflow-wrap: anywhere;
  }
</style>
