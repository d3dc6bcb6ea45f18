<!-- A plot at the width that it is given, drawn once it comes near the screen. -->
<script lang="ts">
  import type { Plot } from '../../src-engine/results/document.ts';
  import { drawPlot } from '../../src-engine/results/plots/svg.ts';
  import { whenNear } from '../controls/when-near.ts';

  const { title, plot }: { title: string; plot: Plot } = $props();

  const palette = {
    text: 'var(--text)',
    background: 'var(--surface)',
    observed: 'var(--observed)',
    imputed: 'var(--imputed)',
  };

  let near = $state(false);
  let room = $state(0);
  // In steps, so that resizing the window redraws seldom.
  const width = $derived(20 * Math.floor(room / 20));
</script>

<div class={{ waiting: !near }} bind:clientWidth={room} {@attach whenNear(() => (near = true))}>
  <!-- eslint-disable-next-line svelte/no-at-html-tags -- drawPlot escapes all text. -->
  {#if near && width > 0}{@html drawPlot(title, plot, { width, palette }).svg}{/if}
</div>

<style>
  div {
    overflow: hidden;
  }
  .waiting {
    height: 230px;
  }
  div > :global(svg) {
    display: block;
  }
</style>
