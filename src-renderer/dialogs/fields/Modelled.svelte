<!-- Which level of a categorical outcome the model is about. It decides the sign of every coefficient. -->
<script lang="ts">
  import { counted } from '../../../src-engine/results/words.ts';
  import type { Level } from '../../../src-engine/table/levels.ts';
  import Select from '../../controls/Select.svelte';
  import type { FieldOf } from '../form/declaration.ts';
  import Frame from '../form/Frame.svelte';
  import { levelText } from '../form/levels.ts';
  import { getSheet } from '../form/sheet.svelte.ts';
  import { labelled } from './framing.ts';

  const { field }: { field: FieldOf<'modelled'> } = $props();
  const id = $props.id();
  const sheet = getSheet();

  const name = $derived(sheet.variableIn(field.of)?.name);
  const levels = $derived(sheet.levels(name) ?? []);
  const reference = $derived(levels.length > 1 ? field.reference(levels, sheet) : undefined);
  const sides = $derived.by(() => {
    if (levels.length > 2) {
      return [
        { words: `higher levels of ${name}`, reference: levels[0].value },
        { words: `lower levels of ${name}`, reference: levels.at(-1)!.value },
      ];
    }
    return levels.map((level, i) => ({
      words: `${name} = ${levelText(level)}`,
      rows: counted(level.count, 'row'),
      reference: levels.at(1 - i)?.value,
    }));
  });
  const chosen = $derived(sides.find((side) => side.reference === reference));

  const choose = (level: Level) => sheet.apply(field, field.setReference(level, levels, sheet));
</script>

{#if levels.length > 1}
  <div class="under">
    {#if levels.length === 2 || field.ordered}
      <Frame
        label={field.label}
        mistakes={sheet.mistakesAt(field)}
        hint={chosen && `A positive coefficient makes ${chosen.words} more likely.`}
      >
        <div class="sides">
          {#each sides as side (side.words)}
            <label class="row">
              <input type="radio" name={id} checked={side === chosen} onchange={() => choose(side.reference!)} />
              <span>
                {side.words}
                {#if 'rows' in side}<span class="small muted">{side.rows}</span>{/if}
              </span>
            </label>
          {/each}
        </div>
      </Frame>
    {:else}
      <Select
        label="Compare each level of {name} with"
        hint="Each of the other {levels.length - 1} levels gets its own coefficients."
        error={labelled(field, sheet).error}
        value={reference}
        options={levels.map((level) => ({ value: level.value, label: levelText(level) }))}
        onchange={(level) => choose(level!)}
      />
    {/if}
  </div>
{/if}

<style>
  .under {
    margin-left: var(--box-indent);
  }
  .sides {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
  }
  label {
    flex: 1 1 auto;
    padding: 5px 9px;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
    cursor: pointer;
  }
  label:has(:checked) {
    border-color: var(--accent);
    background: var(--accent-tint);
  }
  .small {
    margin-left: var(--space-1);
    white-space: nowrap;
  }
</style>
