package stream

import (
	"fmt"
	"math/big"

	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/numbering"
)

// dropUnlisted takes away the sorted items that the catalogue lacks, which come
// last, and adds their counts to those that were skipped.
func (b *Batch) dropUnlisted() {
	n := b.source.numbering
	end := len(b.Items)
	for !n.ByForm() && end > 0 && b.Items[end-1].Column() == numbering.Unlisted {
		end--
	}
	if end == len(b.Items) {
		return
	}
	var low, high tally.Count // the sums of the counts' halves, which cannot overflow
	for _, item := range b.Items[end:] {
		if b.source.Estimated() {
			n.Skipped.Add(big.NewFloat(b.Estimate(item).Value))
			continue
		}
		count := b.Entries[item.Entry].Count
		low, high = low.Add(tally.Of(count.Lo)), high.Add(tally.Of(count.Hi))
	}
	sum := high.Big()
	n.Skipped.Add(new(big.Float).SetInt(sum.Add(sum.Lsh(sum, 64), low.Big())))
	b.Items = b.Items[:end]
}

// noticeUnlisted says how much a whole stream has skipped.
func (s *Source) noticeUnlisted() {
	forms, skipped := s.request.Forms, s.numbering.Skipped.Total()
	if skipped.Sign() == 0 || forms.Notice == nil {
		return
	}
	about, plural := "", "s"
	if s.Estimated() {
		about = "about "
	}
	if skipped.BitLen() == 1 {
		plural = ""
	}
	noun := [...]string{"graphlets", "orbits", "edge orbits"}[forms.Kind]
	forms.Notice(fmt.Sprintf("left out %s%v occurrence%s of %s that the catalogue lacks", about, skipped, plural, noun))
}
