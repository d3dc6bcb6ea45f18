<script lang="ts">
  /** Without `fraction` the bar only shows that work goes on. */
  const { label, fraction }: { label: string; fraction?: number } = $props();
  const percent = $derived(fraction === undefined ? undefined : Math.round(100 * fraction));
</script>

<div class="track" role="progressbar" aria-label={label} aria-valuenow={percent}>
  <div class={['bar', { unknown: percent === undefined }]} style:width="{percent ?? 30}%"></div>
</div>

<style>
  .track {
    flex: none;
    height: 6px;
    overflow: hidden;
    border-radius: 3px;
    background: var(--border);
  }
  .bar {
    height: 100%;
    border-radius: inherit;
    background: var(--accent);
    transition: width 0.2s linear;
  }
  .unknown {
    animation: sweep 1.2s ease-in-out infinite;
  }
  @keyframes sweep {
    from {
      translate: -100%;
    }
    to {
      translate: 340%;
    }
  }
</style>
