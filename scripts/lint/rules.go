//go:build ruleguard

// Package gorules holds the rules that gocritic runs for .golangci.yml: one step a statement.
package gorules

import "github.com/quasilyte/go-ruleguard/dsl"

// stepInHeader refuses an if or a switch that begins with a step which is no test, whatever follows.
func stepInHeader(m dsl.Matcher) {
	m.Match(
		`$_++`, `$_--`, `$_ += $_`, `$_ -= $_`, `$_ *= $_`, `$_ /= $_`, `$_ %= $_`,
		`$_ |= $_`, `$_ &= $_`, `$_ ^= $_`, `$_ &^= $_`, `$_ <<= $_`, `$_ >>= $_`,
		`$_, $_ = $_, $_`, `$_, $_, $_ = $_, $_, $_`, `$_, $_, $_, $_ = $_, $_, $_, $_`,
	).
		Where(m["$$"].Node.Parent().Is("IfStmt") || m["$$"].Node.Parent().Is("SwitchStmt")).
		Report("one step a statement: put `$$` on a line of its own")

	m.Match(
		`if $_($*_); $test { $*_ }`,
		`if $_($*_); $test { $*_ } else { $*_ }`,
		`if $_($*_); $test { $*_ } else if $*_ { $*_ }`,
		`if $_($*_); $test { $*_ } else if $*_ { $*_ } else { $*_ }`,
		`switch $_($*_); { $*_ }`,
	).
		Report("one step a statement: make the call on a line of its own")
}

// untestedInHeader refuses an if that assigns something which it does not test. A pattern must spell out each form of else.
func untestedInHeader(m dsl.Matcher) {
	m.Match(
		`if $x = $_; $test { $*_ }`,
		`if $x = $_; $test { $*_ } else { $*_ }`,
		`if $x = $_; $test { $*_ } else if $*_ { $*_ }`,
		`if $x = $_; $test { $*_ } else if $*_ { $*_ } else { $*_ }`,
		`if $x := $_; $test { $*_ }`,
		`if $x := $_; $test { $*_ } else { $*_ }`,
		`if $x := $_; $test { $*_ } else if $*_ { $*_ }`,
		`if $x := $_; $test { $*_ } else if $*_ { $*_ } else { $*_ }`,
	).
		Where(!m["test"].Contains(`$x`)).
		Report("one step a statement: $x is assigned here, and not tested")

	m.Match(
		`if $x, $y = $_; $test { $*_ }`,
		`if $x, $y = $_; $test { $*_ } else { $*_ }`,
		`if $x, $y = $_; $test { $*_ } else if $*_ { $*_ }`,
		`if $x, $y = $_; $test { $*_ } else if $*_ { $*_ } else { $*_ }`,
		`if $x, $y := $_; $test { $*_ }`,
		`if $x, $y := $_; $test { $*_ } else { $*_ }`,
		`if $x, $y := $_; $test { $*_ } else if $*_ { $*_ }`,
		`if $x, $y := $_; $test { $*_ } else if $*_ { $*_ } else { $*_ }`,
	).
		Where(!m["test"].Contains(`$x`) && !m["test"].Contains(`$y`)).
		Report("one step a statement: neither $x nor $y is tested")

	m.Match(
		`if $x, $y := $_, $_; $test { $*_ }`,
		`if $x, $y := $_, $_; $test { $*_ } else { $*_ }`,
		`if $x, $y := $_, $_; $test { $*_ } else if $*_ { $*_ }`,
		`if $x, $y := $_, $_; $test { $*_ } else if $*_ { $*_ } else { $*_ }`,
	).
		Where(!m["test"].Contains(`$x`) || !m["test"].Contains(`$y`)).
		Report("one step a statement: $x and $y are not both tested")

	m.Match(`switch $_ = $_; { $*_ }`, `switch $_ = $_; $_ { $*_ }`).
		Report("one step a statement: assign before the switch")
}

// stepInTuple refuses a tuple assignment in which something is appended to, or added to, in passing.
func stepInTuple(m dsl.Matcher) {
	m.Match(
		`$x, $_, $*_ = append($x, $*_), $_, $*_`, `$_, $x, $*_ = $_, append($x, $*_), $*_`,
		`$_, $_, $x, $*_ = $_, $_, append($x, $*_), $*_`, `$_, $_, $_, $x = $_, $_, $_, append($x, $*_)`,
		`$x, $_, $*_ = $x + $_, $_, $*_`, `$_, $x, $*_ = $_, $x + $_, $*_`, `$_, $_, $x, $*_ = $_, $_, $x + $_, $*_`,
		`$x, $_, $*_ = $x - $_, $_, $*_`, `$_, $x, $*_ = $_, $x - $_, $*_`, `$_, $_, $x, $*_ = $_, $_, $x - $_, $*_`,
	).
		Report("one step a statement: change $x on a line of its own")
}
