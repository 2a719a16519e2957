/** How long a button says what it did. */
const FEEDBACK_MS = 2000;

/** Makes each Copy button copy the command before it. */
export function startCopyButtons(): void {
  addEventListener("click", async ({ target }) => {
    if (!(target instanceof HTMLElement) || !target.matches("[data-copy]")) return;
    const command = target.previousElementSibling!;
    getSelection()?.selectAllChildren(command);
    try {
      await navigator.clipboard.writeText(command.textContent);
      target.textContent = "Copied";
    } catch {
      // A page served over plain HTTP has no clipboard, so the reader copies the selection.
      target.textContent = "Selected";
    }
    setTimeout(() => target.textContent = "Copy", FEEDBACK_MS);
  });
}
