"""Reading an incident: its rows, and the counts, lists and figures that come from them."""
