<!-- Open for as long as it is mounted. With `onsubmit`, Enter in a field and a submit button both call it. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';

  interface Props {
    title: string;
    width?: number;
    /** Fixes the height, for contents that would otherwise make the window jump. */
    height?: number;
    onclose: () => void;
    onsubmit?: () => void;
    children: Snippet;
    footer?: Snippet;
  }

  const { title, width = 480, height, onclose, onsubmit, children, footer }: Props = $props();
  const id = $props.id();

  function show(dialog: HTMLDialogElement) {
    const opener = document.activeElement;
    dialog.showModal();
    return () => {
      dialog.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }

  const instead = (action?: () => void) => (event: Event) => {
    event.preventDefault();
    event.stopPropagation();
    action?.();
  };
</script>

<dialog
  aria-labelledby={id}
  style:width="{width}px"
  style:height={height && `${height}px`}
  oncancel={instead(onclose)}
  {@attach show}
>
  <form novalidate onsubmit={instead(onsubmit)}>
    <h2 {id}>{title}</h2>
    <div class="body stack">{@render children()}</div>
    {#if footer}<div class="footer row">{@render footer()}</div>{/if}
    <!-- Last, so that the focus starts on the first field. -->
    <div class="close"><Button variant="quiet" icon={X} label="Close" onclick={onclose} /></div>
  </form>
</dialog>

<style>
  dialog {
    max-width: calc(100vw - 48px);
    max-height: calc(100vh - 48px);
    padding: 0;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius-large);
    background: var(--surface);
    color: var(--text);
    box-shadow: var(--shadow-large);
  }
  dialog[open] {
    display: flex;
  }
  dialog::backdrop {
    background: #0b0e1473;
  }
  form {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }
  h2 {
    padding: 20px 56px var(--space-2) var(--space-5);
    font-size: 16px;
    overflow-wrap: anywhere;
  }
  .body {
    flex: 1 1 auto;
    gap: var(--space-4);
    min-height: 0;
    padding: var(--space-2) var(--space-5) var(--space-5);
    overflow: auto;
  }
  .footer {
    justify-content: flex-end;
    padding: var(--space-3) var(--space-5);
    border-top: 1px solid var(--border);
    background: var(--surface-sunken);
  }
  .close {
    position: absolute;
    top: 14px;
    right: 14px;
  }
</style>
