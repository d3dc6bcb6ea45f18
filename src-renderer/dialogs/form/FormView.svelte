<!-- Draws a declared dialog: the variable list beside its sections. The sheet comes from the context. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import FormSection from './FormSection.svelte';
  import type { Section } from './declaration.ts';
  import { getSheet } from './sheet.svelte.ts';
  import { setTray, Tray } from './tray.svelte.ts';
  import VariableList from './VariableList.svelte';

  const { sections = [], children, footer }: { sections?: Section[]; children?: Snippet; footer?: Snippet } = $props();
  const sheet = getSheet();
  setTray(new Tray());
</script>

<div class="form">
  <VariableList />
  <div class="column">
    <div class="sections" tabindex="-1">
      {@render children?.()}
      {#each sections as section (section)}
        {#if section.when?.(sheet) ?? true}<FormSection {section} />{/if}
      {/each}
    </div>
    {@render footer?.()}
  </div>
</div>

<style>
  .form {
    display: flex;
    flex: 1;
    min-width: 0;
    min-height: 0;
  }
  .column {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }
  .sections {
    position: relative;
    flex: 1 1 0;
    padding: var(--space-3) var(--space-4) var(--space-5);
    overflow: hidden auto;
    outline: none;
  }
  .sections > :global(*) {
    max-width: 640px;
  }
</style>
