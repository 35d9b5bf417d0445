"""What makes one route or one order better than another, in units of length."""

BEND = 50
CROSSING = 250
