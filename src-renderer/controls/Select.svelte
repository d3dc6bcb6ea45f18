<script lang="ts" generics="Value">
  import Field, { type FieldProps } from './Field.svelte';

  interface Props extends FieldProps {
    value: Value;
    options: readonly { value: Value; label: string }[];
    disabled?: boolean;
    onchange?: (value: Value) => void;
  }

  let { value = $bindable(), options, disabled, onchange, ...field }: Props = $props();

  function choose(event: Event & { currentTarget: HTMLSelectElement }) {
    const chosen = options[Number(event.currentTarget.value)].value;
    value = chosen;
    onchange?.(chosen);
  }
</script>

<Field {...field}>
  {#snippet children(attributes)}
    <select
      class="input"
      {...attributes}
      {disabled}
      value={options.findIndex((option) => option.value === value)}
      onchange={choose}
    >
      {#each options as option, index (index)}
        <option value={index}>{option.label}</option>
      {/each}
    </select>
  {/snippet}
</Field>

<style>
  select {
    padding-right: 26px;
    appearance: none;
    background-image:
      linear-gradient(45deg, transparent 50%, var(--text-muted) 50%),
      linear-gradient(135deg, var(--text-muted) 50%, transparent 50%);
    background-position:
      right 14px center,
      right 10px center;
    background-size: 4px 4px;
    background-repeat: no-repeat;
    text-overflow: ellipsis;
  }
</style>
