// Applies the reader's choice of theme before the page is first painted, which is why it is a script of its own.
try {
  document.documentElement.dataset.theme = localStorage.getItem('cliki-theme') ?? '';
} catch {
  // Without storage, the system's theme holds.
}
