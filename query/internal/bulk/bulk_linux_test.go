package bulk

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"unsafe"
)

func TestMakeAdvisesHugePages(t *testing.T) {
	if _, err := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil {
		t.Skip("the kernel has no transparent huge pages")
	}
	s := Make[uint32](1 << 20)
	if len(s) != 1<<20 || slices.Max(s) != 0 || len(Make[uint32](0)) != 0 {
		t.Fatal("Make differs from make")
	}
	mappings, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	address, inside := uintptr(unsafe.Pointer(&s[len(s)-1])), false
	for line := range strings.Lines(string(mappings)) {
		var first, end uintptr
		if n, _ := fmt.Sscanf(line, "%x-%x ", &first, &end); n == 2 {
			inside = first <= address && address < end
		} else if inside && strings.HasPrefix(line, "VmFlags:") && slices.Contains(strings.Fields(line), "hg") {
			return
		}
	}
	t.Error("the slice's mapping is not marked for huge pages")
}
