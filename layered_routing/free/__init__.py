"""Routes around obstacles, with the nodes held still."""
