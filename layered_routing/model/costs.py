"""What makes one route or one order better than another, in units of length."""

BEND = 50
CROSSING = 250
# While the lanes of long edges are ordered, their places are not final. So a unit of sideways
# travel counts for less there, and a pair of bends, which alignment cannot undo, for more.
DUMMY_TRAVEL, DUMMY_JOG = 0.25, 3 * BEND
