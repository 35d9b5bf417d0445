"""The distances that make a drawing look right, in the units of its coordinates."""

# Between ports on a side and between lanes in a gap, where there is room: an arrowhead's width.
PITCH = 8
# Between a lane and its label.
LABEL_GAP = 4
# The length of our arrowheads, and of the line that should show before one.
ARROW = 8
ARROW_WIDTH = 6.4
# How much longer and wider they get for each further unit of their line's width.
ARROW_GROWTH = 1.5
# How pictures draw corners: as curves that show the way at a join, or square with junction dots.
CORNERS = ("round", "square")
# The colours of a picture. "auto" is whichever of the other two the reader's browser asks for.
THEMES = ("light", "dark", "auto")
# The page that a drawing should fit, unless an aspect is stated.
PAGE = 1200, 800
# The radius of a round corner, where its arms are long enough. It may be more where there is room.
CORNER_RADIUS = 7
# The straight line between a round corner and an arrowhead.
RUN_UP = 3
# From the tip of an arrow to its last corner, at the least. A shorter end looks like a hook.
STEM = 15
# From the side of a stroke to the rim of a junction's dot.
DOT_RIM = 2
# Lines nearer than this read as one: the floor of a legible drawing.
NEAR = 3
# The least that a router leaves between lines, so that rounding cannot make them too near.
FLOOR = NEAR + 0.05
# From a layer to the nearest track: room for a round corner and its run-up.
STUB = 10
# From a band of labels to the nearest track.
LABEL_STUB = 5
# Lines that pass each other nearer than this seem to touch, and a shorter step seems a glitch.
CLEARANCE = 4
# The eye bridges a gap up to this wide between two lines that end on one track.
LINE_GAP = 12
# How far a loop stands out from the side of its node.
LOOP_REACH = 18
# Between two loops on one side, so that their tips do not read as one line.
LOOP_GAP = LINE_GAP + 0.5
# From a cluster's corner to its title, across and down.
TITLE_INSET = 8, 5
# From a cluster's border to what it holds, where nobody has said.
PADDING = 12
# From the border of a lane or a stage to its nodes, and to a line that runs beside it.
BAND_PADDING, BAND_LINE_GAP = 15, 10
# A unit is a point wherever a host counts in inches.
POINTS_PER_INCH = 72
