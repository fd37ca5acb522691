package survey

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/network"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

// EditStreets returns a copy of base without the segments in remove, and with the added lines joined in.
// Its blocks keep their shapes and ids, and its Repairs are those of the edit alone.
func EditStreets(ctx context.Context, pool *parallel.Pool, base *site.Site, remove []int32, add Lines,
	opts network.Options) (edited *site.Site, warnings []string, err error) {
	edited, warnings, err = editNetwork(ctx, base, remove, add, opts)
	if err != nil {
		return nil, nil, err
	}
	if len(remove) == 0 && sameExtent(&edited.Network, &base.Network) {
		return nil, nil, fault.At("/add", "nothing would change: the lines lie along streets that are there, or do not meet the network. "+
			"End them within snap_m (%g m) of a street", opts.SnapM)
	}
	detached, err := assignFrontage(ctx, pool, edited)
	if err != nil {
		return nil, nil, err
	}
	return edited, append(warnings, detached...), nil
}

// editNetwork returns a copy of base with its own Blocks, whose frontage is yet to be assigned again.
func editNetwork(ctx context.Context, base *site.Site, remove []int32, add Lines, opts network.Options) (*site.Site, []string, error) {
	cleaned, attributes, err := network.Edit(ctx, base, remove, add.Parts, &add.Attributes, opts)
	if err != nil {
		return nil, nil, err
	}
	edited := *base
	edited.Network = cleaned.Network
	edited.SegmentAttributes = attributes
	edited.Blocks = slices.Clone(base.Blocks)
	edited.Repairs = slices.Concat(add.Repairs, cleaned.Repairs)
	return &edited, cleaned.Warnings, nil
}

func sameExtent(a, b *site.Network) bool {
	const noiseM = 1e-3
	return len(a.Segments) == len(b.Segments) && math.Abs(a.LengthM()-b.LengthM()) < noiseM
}
