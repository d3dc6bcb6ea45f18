<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Snippet } from 'svelte';

  const ICONS = { note: Info, warning: TriangleAlert, error: CircleAlert, success: CircleCheck };

  interface Props {
    level?: keyof typeof ICONS;
    children: Snippet;
    actions?: Snippet;
  }

  const { level = 'note', children, actions }: Props = $props();
  const Icon = $derived(ICONS[level]);
</script>

<div class={['notice', level]} role={level === 'error' ? 'alert' : undefined}>
  <Icon size={16} role="img" aria-label={level} />
  <div class="grow">{@render children()}</div>
  {#if actions}<div class="actions row">{@render actions()}</div>{/if}
</div>

<style>
  .notice {
    --tone: var(--accent);
    display: flex;
    flex: none;
    align-items: flex-start;
    gap: 10px;
    padding: 9px var(--space-3);
    border-radius: var(--radius);
    background: var(--accent-tint);
    overflow-wrap: anywhere;
  }
  .notice > :global(svg) {
    margin-top: 2px;
    color: var(--tone);
  }
  .actions {
    margin: -3px 0;
  }
  .warning {
    --tone: var(--warning);
    background: var(--warning-tint);
  }
  .error {
    --tone: var(--danger);
    background: var(--danger-tint);
  }
  .success {
    --tone: var(--success);
    background: var(--success-tint);
  }
</style>
