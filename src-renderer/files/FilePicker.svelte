<!-- The browser host's file picker: it shows the folders of the computer that Lacuna runs on. -->
<script lang="ts">
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import File from '@lucide/svelte/icons/file';
  import FolderIcon from '@lucide/svelte/icons/folder';
  import { onMount } from 'svelte';
  import type { Folder, PathPrompt } from '../../src-main/workbench/api/api.ts';
  import Button from '../controls/Button.svelte';
  import Modal from '../controls/Modal.svelte';
  import TextField from '../controls/TextField.svelte';
  import VirtualList from '../controls/VirtualList.svelte';
  import { call } from '../state/client.ts';
  import { explain } from '../state/messages.svelte.ts';
  import { dateAndTime, fileNameOf } from '../state/words.ts';

  const { prompt, onanswer }: { prompt: PathPrompt; onanswer: (path: string | null) => void } = $props();

  const VERBS = { open: 'Open', save: 'Save', folder: 'Choose' };
  let folder: Folder | undefined = $state.raw();
  // svelte-ignore state_referenced_locally
  let typed = $state(prompt.name ?? '');
  let error: string | undefined = $state();
  let active = $state(-1);

  const extensions = $derived(prompt.filters.flatMap((filter) => filter.extensions));
  const isWanted = (name: string) =>
    prompt.mode !== 'folder' &&
    extensions.some((ending) => ending === '*' || name.toLowerCase().endsWith(`.${ending}`));
  const entries = $derived(folder?.entries.filter(({ isFolder, name }) => isFolder || isWanted(name)) ?? []);
  const list = (path: string) => call('listFolder', { path, from: folder?.path ?? prompt.folder });

  function show(found: Folder) {
    [folder, active, error] = [found, -1, undefined];
  }

  const enter = (path: string) => list(path).then(show, (failure) => (error = explain(failure)));

  onMount(() => void list(prompt.folder).then(show, () => enter('~')));

  /** A second click on a file chooses it. */
  function pick({ name, path, isFolder }: Folder['entries'][number], again = false) {
    // A double click on a folder must not go on to what appears under the pointer.
    if (again && typed !== name) return;
    if (isFolder) void enter(path);
    else if (typed === name) onanswer(path);
    else typed = name;
  }

  async function submit() {
    const path = typed.trim().replace(/^"(.*)"$/, '$1');
    try {
      if (prompt.mode === 'folder') return onanswer((await list(path || '.')).path);
      if (!path) return;
      const asFolder = await list(path).catch(() => undefined);
      if (asFolder) {
        typed = prompt.name ?? '';
        return show(asFolder);
      }
      const name = fileNameOf(path);
      const { path: parent, separator } = await list(path.slice(0, path.length - name.length) || '.');
      onanswer(parent.endsWith(separator) ? parent + name : parent + separator + name);
    } catch (failure) {
      error = explain(failure);
    }
  }

  function sizeOf(bytes: number) {
    const [divisor, unit] = bytes >= 1e9 ? [1e9, 'GB'] : bytes >= 1e6 ? [1e6, 'MB'] : [1e3, 'kB'];
    return `${(bytes / divisor).toFixed(1)} ${unit}`;
  }
</script>

<Modal title={prompt.title} width={760} height={580} onclose={() => onanswer(null)} onsubmit={submit}>
  <div class="well">
    <div class="places">
      {#each folder?.places ?? [] as { name, path }, index (index)}
        <button type="button" class="plain truncate" title={path} onclick={() => enter(path)}>{name}</button>
      {/each}
    </div>
    <div class="contents grow">
      <div class="location row">
        <Button
          small
          variant="quiet"
          icon={ArrowUp}
          label="Up one folder"
          disabled={!folder?.parent}
          onclick={() => enter(folder?.parent ?? '.')}
        />
        <span class="path truncate" title={folder?.path}><bdi>{folder?.path}</bdi></span>
      </div>
      {#if entries.length > 0}
        <VirtualList label="Files" items={entries} itemHeight={30} bind:active onpick={pick}>
          {#snippet children({ name, isFolder, bytes, modifiedAt })}
            {@const Icon = isFolder ? FolderIcon : File}
            <Icon size={16} color="var({isFolder ? '--accent' : '--text-muted'})" aria-hidden="true" />
            <span class="grow truncate">{name}</span>
            {#if !isFolder}<span class="small muted">{sizeOf(bytes)}</span>{/if}
            <span class="date small muted">{dateAndTime(modifiedAt)}</span>
          {/snippet}
        </VirtualList>
      {:else if folder}
        <p class="nothing muted">No {prompt.mode === 'folder' ? 'folders' : 'files of this kind'} here</p>
      {/if}
    </div>
  </div>
  <TextField
    label={prompt.mode === 'folder' ? 'Folder name' : 'File name'}
    placeholder={prompt.mode === 'folder' ? 'The folder shown above' : 'Choose above, or type a path'}
    autofocus
    {error}
    bind:value={typed}
  />
  {#snippet footer()}
    <Button onclick={() => onanswer(null)}>Cancel</Button>
    <Button type="submit" variant="primary" disabled={prompt.mode !== 'folder' && !typed.trim()}>
      {VERBS[prompt.mode]}
    </Button>
  {/snippet}
</Modal>

<style>
  .places {
    width: 150px;
    padding: var(--space-1);
    overflow-y: auto;
    border-right: 1px solid var(--border);
    background: var(--surface-sunken);
  }
  .places button {
    display: block;
    width: 100%;
    padding: 6px var(--space-2);
    border-radius: var(--radius);
  }
  .places button:hover {
    background: var(--surface-hover);
  }
  .contents {
    display: flex;
    flex-direction: column;
  }
  .location {
    margin-bottom: var(--space-1);
    padding: 6px;
    border-bottom: 1px solid var(--border);
  }
  /* A long path loses its start, not its end. */
  .path {
    direction: rtl;
    font-weight: 500;
  }
  .date {
    width: 126px;
    font-variant-numeric: tabular-nums;
    text-align: right;
    white-space: nowrap;
  }
  .nothing {
    margin: auto;
  }
</style>
