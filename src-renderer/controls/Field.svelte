<!-- A label, a control, and its hint or mistake. The control spreads the attributes that it is given. -->
<script lang="ts" module>
  export interface FieldProps {
    label: string;
    /** The setup keyword that the field writes, shown beside the label. */
    keyword?: string;
    hint?: string;
    error?: string;
    /** Keeps the label for screen readers only. */
    hideLabel?: boolean;
  }
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';

  type Attributes = { id: string; 'aria-describedby'?: string; 'aria-invalid'?: true };

  const { label, keyword, hint, error, hideLabel, children }: FieldProps & { children: Snippet<[Attributes]> } =
    $props();
  const id = $props.id();
  const remark = $derived(error || hint);
</script>

<div class="field">
  <div class={['field-heading', { 'visually-hidden': hideLabel }]}>
    <label for={id}>{label}</label>
    {#if keyword}<code class="keyword">{keyword}</code>{/if}
  </div>
  {@render children({ id, 'aria-describedby': remark && `${id}-remark`, 'aria-invalid': error ? true : undefined })}
  {#if remark}<p id="{id}-remark" class={['small', error ? 'error' : 'muted']}>{remark}</p>{/if}
</div>

<style>
  .field {
    position: relative;
    display: flex;
    flex-direction: column;
    gap: var(--space-1);
    min-width: 0;
  }
  .error {
    color: var(--danger);
  }
</style>
