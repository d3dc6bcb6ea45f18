<!-- The check-up's proposals by kind, each with its evidence and the button that accepts it. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import type { Proposal } from '../../../src-engine/results/proposal.ts';
  import { formatCount } from '../../../src-engine/results/words.ts';
  import Button from '../../controls/Button.svelte';
  import { keepFocusNear } from '../../controls/focus.ts';
  import Notice from '../../controls/Notice.svelte';
  import Link from '../form/Link.svelte';
  import { claimOf, keyOf } from './proposals.ts';
  import type { Review } from './review.svelte.ts';

  const AT_FIRST = 6;
  const AT_A_TIME = 200;

  const GROUPS: { kind: Proposal['kind']; title: string; effect: string }[] = [
    {
      kind: 'design',
      title: 'Survey design',
      effect: 'Analyses start from it. The weight and the stratum become predictors of the imputation.',
    },
    {
      kind: 'missing',
      title: 'Codes that look like missing values',
      effect: 'They count as missing everywhere, and are imputed.',
    },
    { kind: 'skip', title: 'Skip patterns', effect: 'Nothing is imputed for those who were never asked.' },
    { kind: 'bounds', title: 'Bounds', effect: 'Imputed values stay within them.' },
    { kind: 'id', title: 'Identifiers', effect: 'They are kept as they are, and predict nothing.' },
    { kind: 'type', title: 'Variable types', effect: 'The type decides how a variable is imputed.' },
  ];

  const { review }: { review: Review } = $props();

  const open = $derived(new Set(review.open));
  // Those that were open at first lead their group, and keep their places as they are accepted.
  let leading: Set<string> | undefined;
  const ordered = $derived.by(() => {
    if (!review.all) return [];
    const first = (leading ??= new Set(review.open.map(keyOf)));
    return review.all.toSorted((a, b) => Number(first.has(keyOf(b))) - Number(first.has(keyOf(a))));
  });
  const shown = $state(GROUPS.map(() => AT_FIRST));

  function accept(proposals: Proposal[], event: MouseEvent) {
    keepFocusNear(event);
    void review.accept(proposals);
  }
</script>

{#if review.error}
  <Notice level="error">{review.error}</Notice>
{:else if !review.all}
  <p class="muted" role="status">Looking through the data…</p>
{/if}
{#each GROUPS as { kind, title, effect }, g (kind)}
  {@const proposals = ordered.filter((one) => one.kind === kind)}
  {@const waiting = proposals.filter((one) => open.has(one))}
  {#if proposals.length > 0}
    <section aria-label={title} tabindex="-1">
      <div class="heading row">
        <div class="grow">
          <h3>{title}</h3>
          <p class="small muted">{effect}</p>
        </div>
        {#if waiting.length > 1}
          <Button small onclick={(event) => accept(waiting, event)}>
            Accept these {formatCount(waiting.length)}
          </Button>
        {/if}
      </div>
      <ul class="bare-list">
        {#each proposals.slice(0, shown[g]) as proposal (keyOf(proposal))}
          {@const label = review.labelOf(proposal)}
          <li class="row" tabindex="-1">
            <div class="grow">
              <p>
                <b>{proposal.variable}</b>
                {claimOf(proposal)}
                {#if label}<span class="label small muted">{label}</span>{/if}
              </p>
              <p class="small muted">{proposal.evidence}</p>
            </div>
            {#if open.has(proposal)}
              <Button
                small
                aria-label="Accept: {proposal.variable} {claimOf(proposal)}"
                onclick={(event) => accept([proposal], event)}
              >
                Accept
              </Button>
            {:else if review.isOverruled(proposal)}
              <span class="small muted">You chose otherwise</span>
            {:else}
              <span class="done row small"><Check size={14} aria-hidden="true" /> Settled</span>
            {/if}
          </li>
        {/each}
        {#if proposals.length > shown[g]}
          <li class="more">
            <Link onclick={() => (shown[g] += AT_A_TIME)}>
              Show {formatCount(Math.min(AT_A_TIME, proposals.length - shown[g]))} more
            </Link>
          </li>
        {/if}
      </ul>
    </section>
  {/if}
{/each}

<style>
  section {
    flex: none;
    border: 1px solid var(--border);
    border-radius: var(--radius-large);
    overflow: hidden;
    outline: none;
  }
  .heading {
    padding: 10px var(--space-4);
    background: var(--surface-sunken);
  }
  li {
    gap: var(--space-4);
    padding: var(--space-2) var(--space-4);
    border-top: 1px solid var(--border);
    outline: none;
    overflow-wrap: anywhere;
  }
  .more {
    padding-block: var(--space-1);
  }
  .label {
    margin-left: var(--space-2);
  }
  .done {
    gap: var(--space-1);
    color: var(--success);
    font-weight: 500;
  }
</style>
