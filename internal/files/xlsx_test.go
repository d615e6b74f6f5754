package files

import (
	"archive/zip"
	"fmt"
	"io"
	"strings"
	"testing"
)

const headerRow = `<row r="1"><c r="A1" t="s"><v>0</v></c><c t="inlineStr"><is><t>Length</t></is></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c></row>`

// workbook zips up sheets, each given as its rows. The sheet whose rows start with "!" is hidden.
func workbook(t testing.TB, sheets ...string) string {
	t.Helper()
	files := map[string]string{
		"xl/sharedStrings.xml": `<sst><si><t>Name</t></si><si><r><t>Wid</t></r><r><t>th</t></r><rPh><t>x</t></rPh></si><si><t>Qty</t></si><si><t>T_x00FC_r</t></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d\-mmm"/><numFmt numFmtId="165" formatCode="[Red]0 &quot;mm&quot;"/>` +
			`<numFmt numFmtId="166" formatCode="0\ \c\m"/><numFmt numFmtId="167" formatCode="000"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>` +
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="167"/></cellXfs></styleSheet>`,
	}
	var list, links strings.Builder
	for k, rows := range sheets {
		state := "visible"
		if strings.HasPrefix(rows, "!") {
			state = "hidden"
		}
		fmt.Fprintf(&list, `<sheet name="S%d" state=%q r:id="r%[1]d"/>`, k+1, state)
		fmt.Fprintf(&links, `<Relationship Id="r%d" Target="worksheets/s%[1]d.xml"/>`, k+1)
		files[fmt.Sprintf("xl/worksheets/s%d.xml", k+1)] = "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"
	}
	files["xl/workbook.xml"] = "<workbook><sheets>" + list.String() + "</sheets></workbook>"
	files["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links.String() + "</Relationships>"
	var out strings.Builder
	z := zip.NewWriter(&out)
	for name, data := range files {
		w, err := z.Create(name)
		if err == nil {
			_, err = io.WriteString(w, data)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := z.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// partRow is a part whose length is the given cell.
func partRow(length string) string {
	return `<row><c t="s"><v>3</v></c>` + length + `<c><v>2</v></c><c><v>4</v></c></row>`
}

func TestWorkbookCells(t *testing.T) {
	for rows, want := range map[string][]string{
		partRow(`<c><v>396.49999999999994</v></c>`):                                                      {`{"name":"parts"`, `[{"id":"Tür","size":[396.5,2],"count":4}]`},
		partRow(`<c><v>1.234</v></c>`):                                                                   {"[1.234,2]"},
		partRow(`<c><f>1+2</f><v>3</v></c>`):                                                             {"[3,2]"},
		partRow(`<c t="str"><v>23 1/2</v></c>`):                                                          {"[23.5,2]"},
		partRow(`<c><f>1+2</f><v/></c>`):                                                                 {`error: parts.xlsx, sheet "S1": line 2, cell B2`, "no saved result"},
		partRow(`<c s="1"><v>45000</v></c>`):                                                             {"error: ", "cell B2", "date"},
		partRow(`<c s="2"><v>45000</v></c>`):                                                             {"error: ", "cell B2", "date"},
		partRow(`<c t="e"><v>#REF!</v></c>`):                                                             {"error: ", "cell B2", "#REF!"},
		partRow(`<c t="s"><v>99</v></c>`):                                                                {"error: ", "cell B2", "damaged"},
		partRow(`<c r="ZZZZZZZZZZZZZZ2"><v>1</v></c>`):                                                   {"error: ", "16,384 columns"},
		partRow(`<c s="3"><v>1</v></c>`) + partRow(`<c s="4"><v>1</v></c>`):                              {"error: ", "cell B3: mixed units"},
		`<row r="9" hidden="1"><c s="5"><v>7</v></c><c><v>1</v></c><c><v>2</v></c><c><v>1</v></c></row>`: {"warning: ", "line 9", "hidden", `"id":"007"`},
		partRow(`<c t="str"><v>` + strings.Repeat("1", 2<<20) + `</v></c>`):                              {"error: ", "limit of 1 MB"},
	} {
		expect(t, summary(folder(t, "parts.xlsx", workbook(t, headerRow+rows)), "", sheetFlags()), want...)
	}
}

func TestWorkbookSheets(t *testing.T) {
	list := headerRow + partRow(`<c><v>1</v></c>`)
	notes := `<row><c t="str"><v>Notes</v></c></row>`
	expect(t, summary("-", workbook(t, notes, list, "!"+list), sheetFlags()), "warning: ", `"S1"`, "warning: ", `"S3" is hidden`, `{"name":"stdin"`)
	expect(t, summary("-", workbook(t, list, "", list), sheetFlags()), `{"name":"S1"`, `{"name":"S3"`)
	expect(t, summary("-", workbook(t, list)[:200], sheetFlags()), "error: ", "cut short")
	expect(t, summary("-", "\xd0\xcf\x11\xe0....", sheetFlags()), "error: ", ".xls")
}

func TestWorkbookBomb(t *testing.T) {
	var out strings.Builder
	z := zip.NewWriter(&out)
	for _, name := range []string{"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} {
		if _, err := z.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, UncompressedSize64: 1 << 30}); err != nil {
			t.Fatal(err)
		}
	}
	if err := z.Close(); err != nil {
		t.Fatal(err)
	}
	expect(t, summary("-", out.String(), sheetFlags()), "error: ", "once unpacked, is past the limit of 256 MB")
}
