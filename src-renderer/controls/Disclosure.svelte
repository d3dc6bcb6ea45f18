<!-- Folded contents, which are not built until they are opened. -->
<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** A few words on what is inside, such as "2 rules". */
    summary?: string;
    open?: boolean;
    children: Snippet;
  }

  let { title, summary, open = $bindable(), children }: Props = $props();
</script>

<div class="disclosure">
  <button type="button" class="plain row" aria-expanded={!!open} onclick={() => (open = !open)}>
    <ChevronRight size={16} aria-hidden="true" />
    <span class="title">{title}</span>
    {#if summary}<span class="grow truncate small muted">{summary}</span>{/if}
  </button>
  {#if open}<div class="contents stack">{@render children()}</div>{/if}
</div>

<style>
  .disclosure {
    border-top: 1px solid var(--border);
  }
  button {
    width: 100%;
    min-height: 40px;
    border-radius: var(--radius);
    outline-offset: -2px;
  }
  button:hover .title {
    color: var(--accent);
  }
  button > :global(svg) {
    color: var(--text-muted);
    transition: rotate 0.12s;
  }
  [aria-expanded='true'] > :global(svg) {
    rotate: 90deg;
  }
  .title {
    font-weight: 600;
  }
  .small {
    text-align: right;
  }
  .contents {
    padding: var(--space-1) 0 var(--space-4);
  }
</style>
