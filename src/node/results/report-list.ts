// A report keeps a list of its files, so that they are not taken for results, and so that the next report can replace them.
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'

export const REPORT_LIST = '.qecpipe-report'
const REPORT_NAME = /^[a-z]+(-\d+)?\.[a-z]+$/

/** None if the folder holds no report. */
export async function reportFilesIn(folder: string): Promise<string[]> {
  const list = await readFile(join(folder, REPORT_LIST), 'utf8').catch(() => '')
  return list.split(/\s+/).filter((name) => REPORT_NAME.test(name))
}
