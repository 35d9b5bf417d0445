"""What the routers take and give.

`graph` has the input's types, `checks` vets them, and `hierarchy` says which cluster holds what.
`bordering` says in which rows a cluster needs borders.
`outline` and `anchors` say where an edge meets a node, and `sharing` which edges may have common
ink; `nets` changes that. `options` and `style` hold the wishes. The result is a `drawing`, which
`writing` turns into JSON and `document` reads back.
"""
