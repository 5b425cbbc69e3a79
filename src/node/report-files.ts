import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { printTable, TABLE_FORMATS, type TableFormat } from '../analysis/print-table.js'
import { printStudy, type Study } from '../analysis/study.js'
import { TABLE_NAMES, tableRows } from '../analysis/tables.js'
import { figuresOf, printReport } from '../plot/charts/report.js'
import { FIGURE_FORMATS, writeFigure } from './figure-files.js'
import { failIo, writeOutput } from './files.js'

const ENDINGS: Readonly<Record<TableFormat, string>> = { text: 'txt', csv: 'csv', json: 'json', latex: 'tex' }

/** The page, the saved analysis, and every figure and table in every format. */
export async function writeReport(folder: string, study: Study): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((thrown) => failIo('make the folder', folder, thrown))
  await writeOutput(join(folder, 'index.html'), printReport(study))
  await writeOutput(join(folder, 'analysis.json'), printStudy(study))
  for (const name of TABLE_NAMES.filter((table) => tableRows(study, table).length > 0)) {
    for (const format of TABLE_FORMATS)
      await writeOutput(join(folder, `${name}.${ENDINGS[format]}`), printTable(study, name, format))
  }
  for (const { name, figure } of figuresOf(study)) {
    for (const format of FIGURE_FORMATS) await writeFigure(join(folder, `${name}.${format}`), figure)
  }
}
