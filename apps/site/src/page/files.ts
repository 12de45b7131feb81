// The ways in which a visitor hands files to a page. `receive` gets at least one.

export function onFilesChosen(input: HTMLInputElement, receive: (files: readonly File[]) => void): void {
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    input.value = ""; // Or choosing a corrected file again would be no change.
    if (files.length > 0) receive(files);
  });
}

export function onDrop(receive: (files: readonly File[]) => void): void {
  const highlight = (on: boolean): boolean => document.body.classList.toggle("dropping", on);
  addEventListener("dragover", (event) => {
    if (highlight(event.dataTransfer?.types.includes("Files") ?? false)) event.preventDefault();
  });
  addEventListener("dragleave", () => highlight(false));
  addEventListener("drop", (event) => {
    highlight(false);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    receive([...event.dataTransfer.files]);
  });
}
