<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, detail, children }: { title: string; detail?: string; children: Snippet } = $props();
</script>

<div class="header row">
  <div class="titles grow">
    <h1 class="truncate">{title}</h1>
    {#if detail}<p class="truncate muted">{detail}</p>{/if}
  </div>
  {@render children()}
</div>

<style>
  .header {
    flex: none;
    padding: 14px var(--space-5) 2px;
  }
  .titles {
    display: flex;
    align-items: baseline;
    gap: var(--space-3);
  }
  p {
    flex: 1;
  }
</style>
