// Where a function and a type differ only in case, TypeDoc numbers the type's anchor by a count that takes in the
// function's signatures. GitHub numbers it by the headings alone.

const NUMBERED_LINK = /\[`(\w+)`\]\(([\w.]*)#\w+-\d+\)/g

/** The anchor that GitHub gives the heading `name`. */
function anchorOf(page: string, name: string): string {
  const slug = name.toLowerCase()
  const headings = [...page.matchAll(/^#+ (\w+)(?:\(\))?$/gm)].map(([, heading]) => heading)
  const earlier = headings.filter((heading) => heading.toLowerCase() === slug).indexOf(name)
  if (earlier < 0) throw new Error(`The reference links to ${name}, which has no heading`)
  return earlier === 0 ? slug : `${slug}-${earlier}`
}

/** The pages, by their file names, with each numbered anchor as GitHub numbers it. */
export function withHeadingAnchors(pages: ReadonlyMap<string, string>): Map<string, string> {
  const mended = (page: string): string =>
    page.replace(
      NUMBERED_LINK,
      (_, name: string, file: string) => `[\`${name}\`](${file}#${anchorOf(pages.get(file) ?? page, name)})`,
    )
  return new Map([...pages].map(([file, page]) => [file, mended(page)]))
}
