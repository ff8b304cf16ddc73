"""Going back through the log: undo and the replay."""
