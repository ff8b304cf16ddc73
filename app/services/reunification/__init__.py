"""Finding people for their families."""
