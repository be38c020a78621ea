import { strToU8, zipSync } from 'fflate';

/** An .xlsx file, from the rows of each sheet by its name. */
export function workbook(sheets) {
  const space = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const names = Object.keys(sheets);
  const parts = {
    'xl/workbook.xml': `<workbook ${space} xmlns:r="${relations}"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, i) => `<Relationship Id="r${i}" Type="${relations}/worksheet" Target="s${i}.xml"/>`).join('')}<Relationship Id="s" Type="${relations}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${space}><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/s${i}.xml`,
        `<worksheet ${space}><sheetData>${sheets[name]}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

/** A row from column B on. A cell is text, or the rest of its element where it has a <v>. */
export const row = (number, ...cells) =>
  `<row r="${number}">${cells.map((cell, i) => `<c r="${'BCDEF'[i]}${number}" ${cell.includes('<v>') ? cell : `t="inlineStr"><is><t>${cell}</t></is>`}</c>`).join('')}</row>`;
