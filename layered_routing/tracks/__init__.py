"""Track assignment: numbers in, track numbers out.

`Spans` states the problem. A strategy maps it to an `Assignment`:

- `greedy` is the paper's: each direction is coloured optimally and the two are stacked;
- `compact` lets the directions share tracks, then searches for a proof or a better answer;
- `exact` hands what `compact` could not prove to CP-SAT.

They stand on `frontier` (which spans may go next), `fill` (one track after another), `bounds`
and `search`; `intervals` and `staircase` hold the paper's colouring and its proof.
`cycles` finds the spans to split when no assignment exists.
"""
