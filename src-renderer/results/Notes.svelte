<!-- Warnings are always in view; of many notes, only the first few until more are asked for. -->
<script lang="ts">
  import type { Note } from '../../src-engine/results/document.ts';
  import { counted } from '../../src-engine/results/words.ts';
  import Notice from '../controls/Notice.svelte';

  const { notes }: { notes: Note[] } = $props();

  const KINDS = [
    { level: 'warning', atFirst: 6 },
    { level: 'note', atFirst: 3 },
  ] as const;

  const expanded = $state({ warning: false, note: false });
</script>

{#each KINDS as { level, atFirst } (level)}
  {@const all = notes.filter((note) => note.level === level)}
  {@const shown = expanded[level] || all.length <= atFirst + 1 ? all : all.slice(0, atFirst)}
  {#if all.length > 0}
    <Notice {level}>
      <div class="notes stack">
        {#each shown as { text }, index (index)}<p>{text}</p>{/each}
        {#if shown.length < all.length}
          <button class="plain" onclick={() => (expanded[level] = true)}>
            Show {counted(all.length - shown.length, `more ${level}`)}
          </button>
        {/if}
      </div>
    </Notice>
  {/if}
{/each}

<style>
  .notes {
    align-items: flex-start;
    gap: 6px;
  }
  button {
    color: var(--accent);
    font-weight: 500;
  }
</style>
