<script lang="ts">
  interface Props {
    label: string;
    checked?: boolean;
    keyword?: string;
    hint?: string;
    disabled?: boolean;
    onchange?: (checked: boolean) => void;
  }

  let { label, checked = $bindable(), keyword, hint, disabled, onchange }: Props = $props();
  const id = $props.id();
</script>

<div class="checkbox">
  <input
    {id}
    type="checkbox"
    {disabled}
    aria-describedby={hint && `${id}-hint`}
    bind:checked
    onchange={(event) => onchange?.(event.currentTarget.checked)}
  />
  <label for={id} class={{ muted: disabled }}>{label}</label>
  {#if keyword}<code class="keyword">{keyword}</code>{/if}
  {#if hint}<p id="{id}-hint" class="small muted">{hint}</p>{/if}
</div>

<style>
  .checkbox {
    display: grid;
    grid-template-columns: auto 1fr auto;
    align-items: start;
  }
  input {
    margin: 2px var(--space-2) 0 0;
  }
  code {
    margin: 2px 0 0 var(--space-2);
  }
  p {
    grid-column: 2 / -1;
  }
</style>
