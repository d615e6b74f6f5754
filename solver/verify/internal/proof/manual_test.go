package proof

import (
	"os"
	"strings"
	"testing"
)

func TestTheManualHasTheExampleThatIsTested(t *testing.T) {
	manual, err := os.ReadFile("../../../../docs/proof-format.md")
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(strings.ReplaceAll(string(manual), "\r", ""), "```proof\n"+knapsackProof+"```") {
		t.Errorf("the manual's example is not:\n%s", knapsackProof)
	}
}
