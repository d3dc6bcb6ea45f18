<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { placeOf, type Mistake, type Span } from '../../src-engine/results/mistake.ts';
  import { formatCount } from '../../src-engine/results/words.ts';

  const MOST_SHOWN = 50;

  interface Props {
    text: string;
    mistakes: readonly Mistake[];
    onreveal: (span: Span) => void;
  }

  const { text, mistakes, onreveal }: Props = $props();
</script>

<ul aria-label="Mistakes" class="bare-list small">
  {#each mistakes.slice(0, MOST_SHOWN) as { severity, message, span }, index (index)}
    {@const Icon = severity === 'error' ? CircleAlert : TriangleAlert}
    <li>
      <button type="button" class={['plain', severity]} onclick={() => onreveal(span ?? { from: 0, to: 0 })}>
        <Icon size={14} role="img" aria-label={severity} />
        <span>
          {#if span?.to}<span class="muted">Line {placeOf(text, span.from).line}</span>{/if}
          {message}
        </span>
      </button>
    </li>
  {/each}
  {#if mistakes.length > MOST_SHOWN}<li class="more muted">
      and {formatCount(mistakes.length - MOST_SHOWN)} more
    </li>{/if}
</ul>

<style>
  ul {
    flex: none;
    max-height: 32%;
    padding: var(--space-1) 0;
    border-top: 1px solid var(--border);
    overflow: auto;
  }
  button,
  .more {
    display: flex;
    gap: var(--space-2);
    width: 100%;
    padding: 5px var(--space-3);
    outline-offset: -2px;
    overflow-wrap: anywhere;
  }
  button:hover {
    background: var(--surface-hover);
  }
  button > :global(svg) {
    margin-top: 2px;
    color: var(--danger);
  }
  .warning > :global(svg) {
    color: var(--warning);
  }
</style>
