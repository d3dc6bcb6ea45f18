<!-- A minor action, in the look of a link. -->
<script lang="ts">
  import type { HTMLButtonAttributes } from 'svelte/elements';

  const { children, ...rest }: HTMLButtonAttributes = $props();
</script>

<button type="button" class="plain small" {...rest}>{@render children?.()}</button>

<style>
  button {
    align-self: flex-start;
    min-height: 24px;
    border-radius: 3px;
    color: var(--accent);
    font-weight: 500;
  }
  button:hover:enabled {
    text-decoration: underline;
  }
  button:disabled {
    color: var(--text-muted);
    font-weight: 400;
    cursor: default;
  }
</style>
