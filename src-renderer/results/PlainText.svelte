<!-- The listing or the log. -->
<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Download from '@lucide/svelte/icons/download';
  import Button from '../controls/Button.svelte';
  import Gradual from '../controls/Gradual.svelte';
  import Scroller from '../controls/Scroller.svelte';
  import { copyText } from '../exports/clipboard.ts';
  import { saveFile } from '../exports/save.ts';
  import { attempt } from '../state/messages.svelte.ts';

  const { label, name, extension, text }: Record<'label' | 'name' | 'extension' | 'text', string> = $props();
  const pieces = $derived(text.match(/(?:[^\n]*\n){1,1000}|[^\n]+$/g) ?? []);
</script>

<div class="pane">
  <div class="tools row">
    <Button small icon={Copy} onclick={() => copyText(text)}>Copy</Button>
    <Button small icon={Download} onclick={() => attempt(() => saveFile(name, extension, text))}>Save</Button>
  </div>
  <Scroller {label}>
    <div class="text">
      <Gradual items={pieces} step={1}>
        {#snippet children(piece)}<pre class={extension}>{piece}</pre>{/snippet}
      </Gradual>
    </div>
  </Scroller>
</div>

<style>
  .pane {
    position: relative;
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .tools {
    position: absolute;
    top: var(--space-3);
    right: var(--space-5);
    z-index: 1;
  }
  .text {
    padding: var(--space-4) var(--space-5) var(--space-6);
  }
  pre {
    margin: 0;
    font-size: 12px;
    line-height: 1.5;
  }
  .log {
    white-space: pre-wrap;
  }
</style>
