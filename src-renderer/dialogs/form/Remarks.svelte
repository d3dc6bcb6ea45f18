<!-- A field's mistakes or, if it has none, its hint. -->
<script lang="ts">
  import type { Mistake } from '../../../src-engine/results/mistake.ts';
  import { plainMessage } from './mistakes.ts';

  const MOST_SHOWN = 3;

  const { hint, mistakes }: { hint?: string; mistakes: readonly Mistake[] } = $props();
</script>

{#each mistakes.slice(0, MOST_SHOWN) as mistake, index (index)}
  <p class={['small', mistake.severity]} role="status">{plainMessage(mistake)}</p>
{:else}
  {#if hint}<p class="small muted">{hint}</p>{/if}
{/each}

<style>
  p {
    overflow-wrap: anywhere;
  }
  .error {
    color: var(--danger);
  }
  .warning {
    color: var(--warning);
  }
</style>
