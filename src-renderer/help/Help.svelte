<script lang="ts" module>
  import { PAGES } from './pages.ts';

  /** Where the reader left off, as the manual must be closed to take each step of the tutorial. */
  let bookmark = { page: PAGES[0], scrollTop: 0 };

  export const turnToTutorial = () => (bookmark = { page: PAGES[0], scrollTop: 0 });
</script>

<script lang="ts">
  import { onMount, tick } from 'svelte';
  import Modal from '../controls/Modal.svelte';
  import Scroller from '../controls/Scroller.svelte';
  import TextField from '../controls/TextField.svelte';
  import { htmlOf, type ManualPage } from './pages.ts';

  const { onclose }: { onclose: () => void } = $props();

  let page = $state.raw(bookmark.page);
  let search = $state('');
  let article: HTMLElement | undefined = $state();

  const mentions = (text: string) => text.toLowerCase().includes(search.trim().toLowerCase());
  const found = $derived(PAGES.filter(({ source }) => mentions(source)));

  /** Goes to the anchor, or else to the first mention of what is sought. */
  async function show(chosen: ManualPage, anchor?: string) {
    page = chosen;
    await tick();
    const all = (selector: string) => [...(article?.querySelectorAll<HTMLElement>(selector) ?? [])];
    const target = anchor
      ? all('[data-anchor]').find(({ dataset }) => dataset.anchor === anchor)
      : search.trim() && [...all('h2, h3'), ...all('p, li, tr, pre')].find(({ textContent }) => mentions(textContent));
    (target || article)?.scrollIntoView();
  }

  const scroller = () => article!.closest('[data-scroller]')!;

  onMount(async () => {
    // A picture takes up its room only once it is loaded.
    await Promise.allSettled([...article!.querySelectorAll('img')].map((picture) => picture.decode()));
    if (article) scroller().scrollTop = bookmark.scrollTop;
  });

  function close() {
    bookmark = { page, scrollTop: scroller().scrollTop };
    onclose();
  }

  function follow(event: MouseEvent) {
    const href = (event.target as HTMLElement).closest('a')?.getAttribute('href');
    if (!href) return;
    event.preventDefault();
    const [file, anchor] = href.split('#');
    void show(PAGES.find((other) => other.file === file) ?? page, anchor);
  }
</script>

<Modal
  title="Lacuna manual"
  width={1060}
  height={900}
  onclose={close}
  onsubmit={() => found.length > 0 && show(found[0])}
>
  <div class="manual">
    <nav class="stack" aria-label="Pages">
      <TextField label="Search the manual" hideLabel placeholder="Search" bind:value={search} />
      <div class="pages">
        {#each found as other (other.file)}
          <button type="button" class="plain" aria-current={other === page} onclick={() => show(other)}>
            {other.title}
          </button>
        {:else}
          <p class="muted">No page mentions that.</p>
        {/each}
      </div>
    </nav>
    <Scroller label="Page">
      <!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_noninteractive_element_interactions -->
      <article bind:this={article} onclick={follow}>
        <!-- eslint-disable-next-line svelte/no-at-html-tags -- Our own pages, with any HTML in them escaped. -->
        {@html htmlOf(page)}
      </article>
    </Scroller>
  </div>
</Modal>

<style>
  .manual {
    display: flex;
    flex: 1;
    gap: var(--space-6);
    min-height: 0;
  }
  nav {
    flex: none;
    width: 220px;
  }
  .pages {
    overflow-y: auto;
  }
  .pages button {
    width: 100%;
    padding: 6px 10px;
    border-radius: var(--radius);
    outline-offset: -2px;
  }
  .pages button:hover {
    background: var(--surface-hover);
  }
  .pages button[aria-current='true'] {
    background: var(--accent-tint);
    font-weight: 500;
  }
  article {
    padding-right: var(--space-4);
    font-size: 14px;
    line-height: 1.6;
  }
  article :global {
    h1 {
      font-size: 24px;
    }
    h2 {
      margin-top: var(--space-6);
      font-size: 17px;
    }
    h3 {
      margin-top: var(--space-5);
      font-size: var(--text-large);
    }
    p,
    ul,
    ol,
    pre,
    table {
      margin: var(--space-3) 0;
    }
    th {
      font-weight: 600;
    }
    pre {
      padding: var(--space-3);
      border-radius: var(--radius);
      background: var(--surface-sunken);
      white-space: pre-wrap;
    }
    table {
      border-collapse: collapse;
      font-size: 13px;
    }
    th,
    td {
      padding: 6px var(--space-4) 6px 0;
      border-bottom: 1px solid var(--border);
      text-align: left;
      vertical-align: top;
    }
    img {
      max-width: 100%;
      border: 1px solid var(--border);
      border-radius: var(--radius);
    }
  }
</style>
