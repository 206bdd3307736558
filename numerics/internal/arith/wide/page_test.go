package wide

import "testing"

// This is the table of docs/proof/balls.md. The true errors seldom come near its sum.
func TestLogTurnsErrorFollowsThePage(t *testing.T) {
	if sum := 0x1p-102 + 1.01*0x1p-97 + 0x1p-110 + 0x1p-102 + 0x1p-100; LogTurnsError < sum || LogTurnsError != 0x1p-95 {
		t.Errorf("the bound is %g, and the errors sum to %g", LogTurnsError, sum)
	}
}
