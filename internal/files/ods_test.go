package files

import (
	"strings"
	"testing"
)

// odsFile zips up the tables of an OpenDocument spreadsheet.
func odsFile(t testing.TB, tables string) string {
	t.Helper()
	return zipped(t, map[string]string{"content.xml": `<office:document-content><style:style style:name="off"><style:table-properties table:display="false"/>` +
		`</style:style><office:spreadsheet>` + tables + `</office:spreadsheet></office:document-content>`})
}

func odsTable(name string, rows ...string) string {
	return `<table:table table:name="` + name + `">` + strings.Join(rows, "") + `</table:table>`
}

// odsRow takes each cell as its XML, or as its text.
func odsRow(attributes string, cells ...string) string {
	row := "<table:table-row " + attributes + ">"
	for _, cell := range cells {
		if !strings.HasPrefix(cell, "<") {
			cell = odsCell(`office:value-type="string"`, cell)
		}
		row += cell
	}
	return row + `<table:table-cell table:number-columns-repeated="16000"/></table:table-row>`
}

func odsCell(attributes, shown string) string {
	return "<table:table-cell " + attributes + "><text:p>" + shown + "</text:p></table:table-cell>"
}

func odsNumber(value, shown string) string {
	return odsCell(`office:value-type="float" office:value="`+value+`"`, shown)
}

func TestODS(t *testing.T) {
	header := odsRow("", "name", "length", "width", "rotation")
	const comment = `<table:table-cell><office:annotation><text:p>ask</text:p></office:annotation><text:p>a<text:s text:c="2"/>b</text:p></table:table-cell>`
	twice := odsCell(`office:value-type="float" office:value="2.5" table:number-columns-repeated="2"`, "2,5")
	for rows, want := range map[string][]string{
		odsRow(`table:number-rows-repeated="2"`, comment, twice): {`[{"id":"a  b","size":[2.5,2.5]},{"id":"a  b","size":[2.5,2.5]}]`},
		odsRow("", "a", twice, odsCell(`table:number-rows-spanned="2"`, "none")) + odsRow("", "b", twice, "<table:covered-table-cell/>"): {
			`"a"`, `"none"`, `"b"`, `"none"`},
		`<table:table-row table:number-rows-repeated="7"/>` + odsRow(`table:visibility="filter"`, "a", twice): {"warning: ", "line 9", "hidden", `"a"`},
		odsRow("", "a", odsNumber("1", "1 mm"), odsNumber("1", "1 cm")):                                       {"error: ", "cell C2: mixed units"},
		odsRow("", "a", odsCell(`office:value-type="date"`, "3/4"), "1"):                                      {"error: ", "cell B2", "date"},
		odsRow("", "a", `<table:table-cell table:formula="of:=1+2"/>`, "1"):                                   {"error: ", "cell B2", "no saved result"},
		odsRow(`table:number-rows-repeated="1000000"`, "a"):                                                   {"error: ", "200,000 rows"},
	} {
		const end = `<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>`
		expect(t, summary("-", odsFile(t, odsTable("Parts", header, rows, end)), sheetFlags()), want...)
	}
	list := header + odsRow("", "a", twice)
	hidden := `<table:table table:name="Old" table:style-name="off">` + list + `</table:table>`
	expect(t, summary("-", odsFile(t, hidden+odsTable("New", list)), sheetFlags()), "warning: ", `"Old" is hidden`, `{"name":"stdin"`)
	expect(t, summary("-", odsFile(t, ""), sheetFlags()), "error: ", "no xlsx or ods workbook")
}

func TestOneWorkbookHoldsPartsAndStock(t *testing.T) {
	header := odsRow("", "length", "width")
	path := folder(t, "job.ods", odsFile(t, odsTable("Parts", header, odsRow("", "1", "2"))+odsTable("Stock", header, odsRow("", "9", "8"))))
	expect(t, summary(path, "", Overrides{Containers: path}), `{"name":"job","problem":"fit","containers":[{"size":[9,8]}],"boxes":[{"size":[1,2]}]}`)
}

func FuzzODS(f *testing.F) {
	f.Add(odsTable("a", odsRow("", "x", "y"), odsRow(`table:number-rows-repeated="2"`, odsNumber("1", "1"), odsCell(`table:number-rows-spanned="2"`, "2"))))
	f.Fuzz(func(t *testing.T, tables string) { checkReader(t, odsFile(t, tables), sheetFlags()) })
}
