<!-- Radio buttons, each with an optional line of explanation. -->
<script lang="ts" generics="Value">
  interface Props {
    label: string;
    value: Value;
    options: readonly { value: Value; label: string; hint?: string }[];
  }

  let { label, value = $bindable(), options }: Props = $props();
  const id = $props.id();
</script>

<fieldset class="stack">
  <legend>{label}</legend>
  {#each options as option, index (index)}
    <div class="choice">
      <input
        type="radio"
        id="{id}-{index}"
        name={id}
        checked={option.value === value}
        aria-describedby={option.hint && `${id}-${index}-hint`}
        onchange={() => (value = option.value)}
      />
      <label for="{id}-{index}">{option.label}</label>
      {#if option.hint}<p id="{id}-{index}-hint" class="small muted">{option.hint}</p>{/if}
    </div>
  {/each}
</fieldset>

<style>
  fieldset {
    gap: var(--space-2);
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
  legend {
    margin-bottom: var(--space-2);
    padding: 0;
    font-weight: 500;
  }
  .choice {
    display: grid;
    grid-template-columns: auto 1fr;
  }
  input {
    margin: 2px var(--space-2) 0 0;
  }
  p {
    grid-column: 2;
  }
</style>
