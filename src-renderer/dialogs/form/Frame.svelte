<!-- The label, keyword, hint and mistakes round a field that is more than one control. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Mistake } from '../../../src-engine/results/mistake.ts';
  import Remarks from './Remarks.svelte';

  interface Props {
    label: string;
    keyword?: string;
    hint?: string;
    mistakes?: readonly Mistake[];
    hideLabel?: boolean;
    /** Lines the hint up with a box that has an arrow at its left. */
    inset?: boolean;
    children: Snippet;
  }

  const { label, keyword, hint, mistakes = [], hideLabel, inset, children }: Props = $props();
</script>

<div class={['frame', { inset }]} role="group" aria-label={label}>
  {#if !hideLabel}
    <div class="field-heading">
      <span>{label}</span>
      {#if keyword}<code class="keyword">{keyword}</code>{/if}
    </div>
  {/if}
  {@render children()}
  {#if hint || mistakes.length > 0}<div class="below"><Remarks {hint} {mistakes} /></div>{/if}
</div>

<style>
  .frame {
    display: flex;
    flex: var(--frame-flex, none);
    flex-direction: column;
    gap: var(--space-1);
    min-width: 0;
  }
  .inset > .below {
    margin-left: var(--box-indent);
  }
</style>
