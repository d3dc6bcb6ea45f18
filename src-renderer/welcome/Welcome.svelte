<script lang="ts">
  import BookOpen from '@lucide/svelte/icons/book-open';
  import FileClock from '@lucide/svelte/icons/file-clock';
  import FlaskConical from '@lucide/svelte/icons/flask-conical';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Table from '@lucide/svelte/icons/table-2';
  import X from '@lucide/svelte/icons/x';
  import Button from '../controls/Button.svelte';
  import Notice from '../controls/Notice.svelte';
  import Scroller from '../controls/Scroller.svelte';
  import { carryOut, open } from '../frame/commands.ts';
  import Logo from '../frame/Logo.svelte';
  import { turnToTutorial } from '../help/Help.svelte';
  import { call } from '../state/client.ts';
  import { attempt } from '../state/messages.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import { dateAndTime } from '../state/words.ts';

  const STARTS = [
    {
      command: 'example',
      icon: FlaskConical,
      title: 'Open the example',
      text: 'A simulated health survey, with finished analyses',
    },
    { command: 'open', icon: FolderOpen, title: 'Open a project', text: 'Or a setup or program written for IVEware' },
    { command: 'help', icon: BookOpen, title: 'Read the tutorial', text: 'From a data file to a pooled estimate' },
  ] as const;

  const { recent, recoverable } = $derived(project.state);

  function start(command: (typeof STARTS)[number]['command']) {
    if (command === 'help') turnToTutorial();
    carryOut(command);
  }
</script>

<Scroller label="Welcome">
  <div class="welcome stack">
    <div class="masthead row">
      <Logo size={48} />
      <div>
        <h1>Lacuna</h1>
        <p class="muted">Fill the gaps in a survey, and analyse it with its design.</p>
      </div>
    </div>

    {#each recoverable as { id, name, savedAt } (id)}
      <Notice level="warning">
        Lacuna closed before <strong>{name}</strong> was saved. Your work of {dateAndTime(savedAt)} was kept.
        {#snippet actions()}
          <Button small variant="primary" onclick={() => attempt(() => call('recover', { id }))}>Recover</Button>
          <Button small onclick={() => attempt(() => call('discardRecovery', { id }))}>Discard</Button>
        {/snippet}
      </Notice>
    {/each}

    <div class="drop stack">
      <Button variant="primary" icon={Table} onclick={() => carryOut('import')}>Open a data file</Button>
      <p>or drop one anywhere in this window</p>
      <p class="small muted">CSV, Excel, SAS, SPSS and Stata</p>
    </div>

    <div class="starts">
      {#each STARTS as { command, icon: Icon, title, text } (command)}
        <button class="plain start" onclick={() => start(command)}>
          <Icon size={20} aria-hidden="true" />
          <strong>{title}</strong>
          <span class="small muted">{text}</span>
        </button>
      {/each}
    </div>

    {#if recent.length > 0}
      <section aria-labelledby="recent">
        <h2 id="recent" class="muted">Recent projects</h2>
        {#each recent as { path, name } (path)}
          <div class="recent row">
            <button class="plain grow row" title={path} onclick={() => open({ path })}>
              <FileClock size={16} aria-hidden="true" />
              <strong class="truncate">{name}</strong>
              <span class="grow truncate small muted">{path}</span>
            </button>
            <Button
              small
              variant="quiet"
              icon={X}
              label="Remove {name} from the list"
              onclick={() => attempt(() => call('forgetRecent', { path }))}
            />
          </div>
        {/each}
      </section>
    {/if}

    <p class="foot small muted">Version {project.about.version}. Lacuna sends your data nowhere.</p>
  </div>
</Scroller>

<style>
  .welcome {
    justify-content: center;
    gap: var(--space-4);
    max-width: 720px;
    min-height: 100%;
    margin: auto;
    padding: var(--space-6) var(--space-5) 56px;
  }
  .masthead {
    gap: 18px;
    margin-bottom: var(--space-4);
  }
  h1 {
    font-size: 26px;
    letter-spacing: -0.02em;
  }
  .masthead p {
    font-size: var(--text-large);
  }
  .drop {
    align-items: center;
    gap: 2px;
    padding: 36px 0 30px;
    border: 1.5px dashed var(--border-strong);
    border-radius: var(--radius-large);
    background: var(--surface-sunken);
  }
  .drop > :global(.button) {
    height: 38px;
    margin-bottom: 10px;
    padding: 0 18px;
  }
  .starts {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: var(--space-4);
  }
  .start {
    display: grid;
    align-content: start;
    gap: 2px;
    padding: var(--space-4);
    border: 1px solid var(--border);
    border-radius: var(--radius-large);
  }
  .start:hover {
    border-color: var(--accent);
  }
  .start > :global(svg) {
    margin-bottom: var(--space-2);
    color: var(--accent);
  }
  h2 {
    margin: var(--space-3) 0 var(--space-1);
    font-size: var(--text-small);
  }
  .recent {
    margin: 0 -8px;
    padding-right: var(--space-1);
    border-radius: var(--radius);
  }
  .recent:hover {
    background: var(--surface-hover);
  }
  .recent > .plain {
    height: 34px;
    padding: 0 var(--space-2);
  }
  .foot {
    margin-top: var(--space-3);
  }
</style>
