"""Small things that every part uses: checks on `values`, the `limits`, and the like."""
