/** A file name that every system accepts, from a title. */
export function safeFileName(title: string): string {
  return title.replace(/[\p{Cc}<>:"/\\|?*]+/gu, "-").replace(/^[\s.]+|[\s.]+$/g, "") || "untitled";
}

export function download(fileName: string, content: string | Blob, type = "text/plain"): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(typeof content === "string" ? new Blob([content], { type }) : content);
  link.download = safeFileName(fileName);
  link.click();
  // The browser reads the blob some time after the click.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
