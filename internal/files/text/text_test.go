package text

import (
	"errors"
	"io"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
)

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestLimitFromBothSides(t *testing.T) {
	if n, err := io.Copy(io.Discard, Limit(io.LimitReader(endless{}, MaxBytes))); n != MaxBytes || err != nil {
		t.Errorf("at the limit: got %d, %v", n, err)
	}
	if n, err := io.Copy(io.Discard, Limit(endless{})); n != MaxBytes || !errors.Is(err, ErrTooLarge) {
		t.Errorf("past the limit: got %d, %v", n, err)
	}
}

func TestRepair(t *testing.T) {
	for data, want := range map[string]string{
		"P\xf3\xb3ka, \x9cciana": "Półka, ściana",
		"\xd7\xf3\xb2\xe0\xc3\xc5\xb0\xe5,\xb3\xe9\xcc\xeb\xb5\xd7\xb0\xe5": "左侧门板,抽屉底板",
		"\xbf\xde\xc2\xca \xb9\xae\xc2\xa6,\xbc\xb1\xb9\xdd":                "왼쪽 문짝,선반",
		"\x92I\x94\xc2,\x83h\x83A\x82\xcc\x95\x5c":                          "棚板,ドアの表",
		"\xa5\xaa\xb0\xbc\xaa\xf9\xaaO,\xa9\xe2\xb1P":                       "左側門板,抽屜",
		"Bob\x92s \x93c\xf4t\xe9\x94 \x96 gr\xf6\xdfer":                     "Bob’s “côté” – größer",
		"Gr\xf6\xdfe \x80 23\xbd":                                           "Größe € 23½",
		"\xc4\xe2\xe5\xf0\xfc 2":                                            "Дверь 2",
		"Tür, Rückwand, c\xf4t\xe9":                                         "Tür, Rückwand, côté",
	} {
		if got, warning := Repair([]byte(data)); string(got) != want || warning == "" {
			t.Errorf("%q: got %q, %q", data, got, warning)
		}
	}
}

func TestChineseIsToldFromKorean(t *testing.T) {
	for names, page := range map[string]encoding.Encoding{
		"侧板,背板,顶板,底板,层板":       simplifiedchinese.GBK,
		"측판,뒷판,선반,문짝,상판,서랍,바닥": korean.EUCKR,
	} {
		data, err := page.NewEncoder().Bytes([]byte(names + "\n"))
		if got, _ := Repair(data); err != nil || string(got) != names+"\n" {
			t.Errorf("got %s, want %s: %v", got, names, err)
		}
	}
}
