<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';

  interface Props extends HTMLButtonAttributes {
    variant?: 'default' | 'primary' | 'quiet' | 'danger';
    small?: boolean;
    icon?: LucideIcon;
    /** The name and tooltip of a button that shows only its icon. */
    label?: string;
  }

  const { variant = 'default', small = false, icon: Icon, label, children, ...rest }: Props = $props();
</script>

<button
  type="button"
  aria-label={label}
  title={label}
  {...rest}
  class={['button', variant, { compact: small, square: !children }, rest.class]}
>
  {#if Icon}<Icon size={small ? 14 : 16} aria-hidden="true" />{/if}
  {@render children?.()}
</button>

<style>
  .button {
    --height: var(--control-height);
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: var(--height);
    padding: 0 var(--space-3);
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
    background: var(--surface-raised);
    font-weight: 500;
    white-space: nowrap;
    cursor: pointer;
  }
  .button:hover:enabled {
    background: var(--surface-hover);
  }
  .button:disabled {
    opacity: 0.5;
    cursor: default;
  }
  .compact {
    --height: 26px;
    padding: 0 var(--space-2);
    font-size: var(--text-small);
  }
  .square {
    width: var(--height);
    padding: 0;
  }
  .primary {
    border-color: transparent;
    background: var(--accent);
    color: var(--on-accent);
  }
  .button.primary:hover:enabled {
    background: var(--accent-hover);
  }
  .quiet {
    border-color: transparent;
    background: none;
  }
  .quiet.square {
    color: var(--text-muted);
  }
  .quiet[aria-pressed='true'],
  .quiet[aria-expanded='true'] {
    background: var(--accent-tint);
    color: var(--accent);
  }
  .danger {
    color: var(--danger);
  }
</style>
